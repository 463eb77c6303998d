package dev.undercurrent.service.internal.forecast;

import dev.undercurrent.engine.internal.store.SeriesCopy;
import dev.undercurrent.filters.internal.series.assembly.Assembly;
import dev.undercurrent.serdes.internal.config.Topics;
import dev.undercurrent.topology.internal.task.OpenTasks;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeoutException;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Finds a series among the instances of the service.
 *
 * <p>Where the service repartitions, a name gives its partition. Otherwise the producers have placed it, most likely as Java's would, but
 * perhaps anywhere. A request then goes to that likely instance first, and from there round the others, with a list of those that it has asked.
 */
public final class SeriesFinder {
    /** A busy stream thread comes back to its errands within a fifth of a transaction's timeout, which is two seconds by default. */
    private static final Duration PATIENCE = Duration.ofSeconds(5);

    /** What a search came to. */
    sealed interface Result {}

    record Found(SeriesCopy copy) implements Result {}

    /** The request should go to another instance, and tell it which have been {@code asked}. */
    record Elsewhere(String address, List<String> asked) implements Result {}

    /** Another instance would have it, and has not said where it listens. */
    record NoAddress() implements Result {}

    record Unknown() implements Result {}

    record NotNow(String reason) implements Result {}

    /** What Kafka Streams knows of the instances. */
    public interface Instances {
        /** Empty while this instance's tasks are running. */
        Optional<String> whyNotRunning();

        /** The number of partitions that hold series, or empty if the broker does not say. */
        OptionalInt partitions();

        /** This instance's {@code application.server}. */
        Optional<String> ownAddress();

        /** For each partition, its instance's {@code application.server}, if that has one. */
        Map<Integer, String> addresses();
    }

    private final Topics topics;
    private final Assembly assembly;
    private final OpenTasks tasks;
    private final Instances instances;

    public SeriesFinder(Topics topics, Assembly assembly, OpenTasks tasks, Instances instances) {
        this.topics = topics;
        this.assembly = assembly;
        this.tasks = tasks;
        this.instances = instances;
    }

    /**
     * Looks for a series. {@code asked} has the addresses of instances that are known not to hold it.
     *
     * @throws ExecutionException if it is here, and cannot be read
     */
    Result find(String series, List<String> asked) throws InterruptedException, ExecutionException {
        Optional<String> notRunning = instances.whyNotRunning();
        if (notRunning.isPresent()) {
            return new NotNow(notRunning.get());
        }
        OptionalInt count = instances.partitions();
        if (count.isEmpty()) {
            return new NotNow("no broker answers");
        }
        List<Integer> candidates = candidates(series, count.getAsInt());
        Map<Boolean, List<Integer>> areHere =
                candidates.stream().collect(Collectors.partitioningBy(tasks.partitions()::contains));
        try {
            Optional<SeriesCopy> copy = tasks.copy(series, areHere.getOrDefault(true, List.of()), PATIENCE);
            if (copy.isPresent()) {
                return new Found(copy.get());
            }
        } catch (TimeoutException e) {
            return new NotNow("the series' task is busy or is being moved");
        }
        return instances
                .whyNotRunning()
                .<Result>map(NotNow::new)
                .orElseGet(() -> next(areHere.getOrDefault(false, List.of()), candidates.get(0), asked));
    }

    /** The partitions that may have the series, with the likeliest first. */
    private List<Integer> candidates(String series, int count) {
        int likely = topics.partitioner().partition(assembly.keyOf(series), count);
        return topics.repartition() > 0
                ? List.of(likely)
                : IntStream.concat(IntStream.of(likely), IntStream.range(0, count))
                        .distinct()
                        .boxed()
                        .toList();
    }

    /** Where to look once this instance has not found the series. {@code remaining} has the candidates that do not run here. */
    private Result next(List<Integer> remaining, int likely, List<String> asked) {
        Map<Integer, String> addresses = instances.addresses();
        String own = instances.ownAddress().orElse(null);
        boolean unreachable = false;
        for (int partition : remaining) {
            String address = addresses.get(partition);
            if (address == null || own == null) {
                unreachable = true;
            } else if (address.equals(own)) {
                return new NotNow("partition " + partition
                        + " is not running yet, or two instances have the same application.server");
            } else if (!asked.contains(address)) {
                // The likely instance starts the round, so the usual redirect leaves the request as it was.
                return new Elsewhere(
                        address,
                        partition == likely && asked.isEmpty()
                                ? asked
                                : Stream.concat(asked.stream(), Stream.of(own)).toList());
            }
        }
        return unreachable ? new NoAddress() : new Unknown();
    }
}
