package dev.undercurrent.topology.internal.client;

import dev.undercurrent.topology.internal.Horizon;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * Works out, from the offsets of the input and of the repartition topic over time, which ticks need wait for no more.
 *
 * <p>Whatever a producer sent before some tick is in the input, at the latest, a little after that tick is. Once the
 * group has committed a partition up to its end at that moment, those records are in the repartition topic. And once
 * the group has committed that too, up to where it ended then, the merge has seen them. Nothing here depends on the
 * ticks' own times, and a partition that is idle holds nothing back.
 *
 * <p>A backlog that was there before the first look has no such history. {@link BacklogTimes} then gives watermarks within it.
 */
public final class Watermarks {
    /** How much later than a tick an earlier one may reach another partition. It covers a producer's batching. */
    static final long SLACK_NANOS = Duration.ofMillis(500).toNanos();

    /** During a long backlog, every second step of the history is dropped, which only makes ticks wait a little longer. */
    private static final int MAX_HISTORY = 256;

    /** A smaller backlog is taken in within a second or two, so reading it twice would gain nothing. */
    private static final long BACKLOG_RECORDS = 50_000;

    /**
     * Records that the input's partitions all have to get through before the slowest one's watermark can move.
     *
     * @param cleared the watermark that each partition then has
     */
    record Backlog(Map<TopicPartition, Long> starts, Map<TopicPartition, Long> ends, Horizon.Mark cleared) {
        long end(TopicPartition partition) {
            return Objects.requireNonNull(ends.get(partition));
        }

        long length(TopicPartition partition) {
            return end(partition) - Objects.requireNonNull(starts.get(partition));
        }
    }

    /** {@code cleared} has the records that were there a slack before the ends were. */
    private record Snapshot(Horizon.Mark cleared, Map<TopicPartition, Long> ends) {}

    /** The marks hold for each partition of the repartition topic, once it has been read to its end here. */
    private record Claim(Map<TopicPartition, Horizon.Mark> marks, Snapshot snapshot) {}

    private record Sighting(long at, Horizon.Mark mark) {}

    private final String repartition;
    private final Deque<Sighting> recent = new ArrayDeque<>();
    private final List<Snapshot> snapshots = new ArrayList<>();
    private final List<Claim> claims = new ArrayList<>();
    private final Map<Integer, Horizon.Clearance> clearances = new ConcurrentHashMap<>();
    private Map<TopicPartition, Horizon.Mark> marks = Map.of();
    private Horizon.Mark cleared = Horizon.Mark.NONE;
    private long serial;
    private @Nullable BacklogTimes ahead;

    public Watermarks(String repartition) {
        this.repartition = repartition;
    }

    /** Safe to call from any thread. */
    public Optional<Horizon.Clearance> clearance(int partition) {
        return Optional.ofNullable(clearances.get(partition));
    }

    /**
     * Takes one look at the offsets.
     *
     * @param done for each partition, an offset below which every record's work is committed
     * @param ends every partition's end, asked for after {@code done} was
     * @param askedAt a time in nanoseconds before the ends were asked for
     * @param answeredAt one after they came
     */
    public void observe(Map<TopicPartition, Long> done, Map<TopicPartition, Long> ends, long askedAt, long answeredAt) {
        while (!recent.isEmpty() && askedAt - recent.element().at >= SLACK_NANOS) {
            cleared = recent.remove().mark;
        }
        recent.add(new Sighting(answeredAt, new Horizon.Mark(serial++, ends)));
        Snapshot now = new Snapshot(cleared, ends);
        add(snapshots, now);

        Map<TopicPartition, Horizon.Mark> next = new HashMap<>();
        ends.keySet().stream()
                .filter(partition -> !partition.topic().equals(repartition))
                .forEach(source -> next.put(
                        source,
                        withinBacklog(
                                source,
                                done.getOrDefault(source, 0L),
                                newest(snapshots, snapshot -> reached(done, snapshot, source))
                                        .map(Snapshot::cleared)
                                        .filter(mark -> Horizon.Mark.ORDER.compare(mark, markOf(source)) > 0)
                                        .orElse(markOf(source)))));
        marks = next;
        if (!marks.isEmpty()) {
            add(claims, new Claim(marks, now));
        }
        ends.keySet().stream()
                .filter(partition -> partition.topic().equals(repartition))
                .forEach(partition -> newest(claims, claim -> reached(done, claim.snapshot, partition))
                        .ifPresent(claim -> clearances.put(
                                partition.partition(),
                                new Horizon.Clearance(partition, claim.marks, claim.snapshot.cleared))));
    }

    private Horizon.Mark markOf(TopicPartition source) {
        return marks.getOrDefault(source, Horizon.Mark.NONE);
    }

    /** A partition that has not got through the backlog still clears those of its ticks that are earlier than all that it has left. */
    private Horizon.Mark withinBacklog(TopicPartition source, long done, Horizon.Mark mark) {
        if (ahead == null) {
            return mark;
        }
        Horizon.Mark whole = ahead.backlog().cleared;
        OptionalLong earliest = ahead.earliestFrom(source, done);
        return earliest.isPresent() && Horizon.Mark.ORDER.compare(mark, whole) < 0
                ? new Horizon.Mark(whole.serial(), whole.ends(), earliest.getAsLong())
                : mark;
    }

    /** The backlog that holds the merge up, if it is large and its times are not known yet. {@code done} is as at the last look. */
    Optional<Backlog> backlog(Map<TopicPartition, Long> done) {
        Horizon.Mark slowest = marks.values().stream().min(Horizon.Mark.ORDER).orElse(cleared);
        if (ahead != null
                && slowest.serial() <= ahead.backlog().cleared.serial()
                && slowest.before() < Long.MAX_VALUE) {
            return Optional.empty();
        }
        return snapshots.stream()
                .filter(snapshot -> snapshot.cleared.serial() > slowest.serial()
                        && snapshot.ends.keySet().containsAll(marks.keySet()))
                .findFirst()
                .map(snapshot -> new Backlog(
                        marks.keySet().stream()
                                .filter(source -> !reached(done, snapshot, source))
                                .collect(Collectors.toMap(source -> source, source -> done.getOrDefault(source, 0L))),
                        snapshot.ends,
                        snapshot.cleared))
                .filter(found ->
                        found.starts.keySet().stream().mapToLong(found::length).sum() > BACKLOG_RECORDS);
    }

    /** Uses a backlog's times from the next look on. */
    void learn(BacklogTimes times) {
        ahead = times;
    }

    private static boolean reached(Map<TopicPartition, Long> done, Snapshot snapshot, TopicPartition partition) {
        return done.getOrDefault(partition, 0L) >= snapshot.ends.getOrDefault(partition, Long.MAX_VALUE);
    }

    private static <T> Optional<T> newest(List<T> history, Predicate<T> test) {
        for (int i = history.size() - 1; i >= 0; i--) {
            if (test.test(history.get(i))) {
                return Optional.of(history.get(i));
            }
        }
        return Optional.empty();
    }

    private static <T> void add(List<T> history, T latest) {
        if (history.size() == MAX_HISTORY) {
            for (int i = history.size() - 2; i > 0; i -= 2) {
                history.remove(i);
            }
        }
        history.add(latest);
    }
}
