package dev.undercurrent.service.internal.transfer;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.undercurrent.filters.Progress;
import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.filters.internal.series.assembly.Assembly;
import dev.undercurrent.serdes.internal.config.Configuration;
import dev.undercurrent.serdes.internal.config.KeyHash;
import dev.undercurrent.serdes.internal.config.Rules;
import dev.undercurrent.serdes.internal.config.Topics;
import dev.undercurrent.serdes.internal.saved.Reach;
import dev.undercurrent.serdes.internal.saved.RuleFit;
import dev.undercurrent.serdes.internal.saved.Saved;
import dev.undercurrent.serdes.internal.saved.StateFile;
import dev.undercurrent.serdes.internal.state.StoredPosition;
import dev.undercurrent.service.internal.cluster.Cluster;
import dev.undercurrent.service.internal.cluster.GroupCheck;
import dev.undercurrent.service.internal.cluster.TopicSetup;
import dev.undercurrent.service.internal.process.Failure;
import dev.undercurrent.topology.internal.ingest.Codecs;
import dev.undercurrent.topology.internal.ordering.TickTimes;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;

/** Gives a pipeline the state in a file. Nothing is sent until it is known where every item goes. */
public final class StateImport {
    /** The input of a running pipeline counts as read once its offsets have not moved for this long, which also lets its merge finish. */
    private static final Duration SETTLED = Duration.ofSeconds(3);

    private static final Duration LOOK_AGAIN = Duration.ofMillis(200);

    /**
     * What the user has asked for.
     *
     * @param hash the producers' hash, if it was named
     * @param rewinds whether series may be moved back in time
     */
    public record Request(StateFile file, Optional<KeyHash> hash, boolean rewinds) {}

    /** Hears what becomes of the items. */
    public interface Listener {
        /** A sentence on something that is not imported, or that the user should know. */
        void say(String message);

        /** It is called before records are written to a topic that others may read. */
        void beforeWritingTo(String input);
    }

    /** The numbers of series that were sent, that the pipeline had already, that it would have moved back, and that did not fit. */
    public record Result(long sent, long same, long behind, long unfit) {}

    private final Cluster cluster;
    private final Configuration configuration;
    private final Rules rules;
    private final Request request;
    private final Listener listener;
    private final Progress progress;
    private final Topics topics;
    private final RuleFit fit;
    private final List<StoredPosition> positions = new ArrayList<>();

    /** For each key, the time of its latest tick that the pipeline has yet to read, and that would come before the saved state. */
    private final Map<String, Long> unread = new HashMap<>();

    /** The keys whose state is not sent, and so neither are their ticks in transit. */
    private final Set<String> heldBack = new HashSet<>();

    private long sent;
    private long same;
    private long behind;
    private long unfit;

    public StateImport(
            Cluster cluster,
            Configuration configuration,
            Rules rules,
            Request request,
            Listener listener,
            Progress progress) {
        this.cluster = cluster;
        this.configuration = configuration;
        this.rules = rules;
        this.request = request;
        this.listener = listener;
        this.progress = progress;
        topics = configuration.topics();
        fit = new RuleFit(rules);
    }

    public Result run(TopicSetup setup) {
        new GroupCheck(cluster, topics).requireAtStart();
        try (KafkaConsumer<byte[], byte[]> reader = cluster.consumer();
                PipelineState own = new PipelineState(fit, any -> true, listener::say, progress)) {
            TopicScan scan = new TopicScan(reader, progress);
            Placement placement = Placement.of(cluster, topics, setup.statePartitions(), request.hash, scan);
            request.file.forEach("Placing the series", item -> survey(item, placement));
            setup.ensureAll();
            boolean running = !cluster.members().isEmpty();
            if (running && topics.repartition() > 0) {
                awaitInputRead();
            }
            own.read(cluster, false);
            ImportSender.Way way = !running && !own.hasRun()
                    ? ImportSender.Way.CHANGELOG
                    : topics.repartition() > 0 ? ImportSender.Way.REPARTITION : ImportSender.Way.INPUT;
            try (ImportSender sender = new ImportSender(cluster, way, prepare(way, scan))) {
                request.file.forEach("Importing", item -> {
                    if (item instanceof Saved.State state && isToBeSent(state, own)) {
                        String key = state.key(configuration.assembly());
                        sender.send(key, placement.of(key), underOwnRule(state), request.rewinds);
                    }
                });
                sender.flush();
            }
            if (way == ImportSender.Way.CHANGELOG && !cluster.members().isEmpty()) {
                throw new Failure(
                        "The pipeline started during the import, and may have missed some of it. Run the import again");
            }
        }
        return new Result(sent, same, behind, unfit);
    }

    /** Throws for whatever would stop the import halfway. */
    private void survey(Saved item, Placement placement) {
        if (item instanceof Saved.RuleJson rule) {
            fit.add(rule);
        } else if (item instanceof Saved.Position position) {
            positions.add(position.position());
        } else if (item instanceof Saved.State state) {
            placement.of(state.key(configuration.assembly()));
            if (state instanceof Saved.OfSeries series) {
                fit.of(series);
            }
        }
    }

    /** Does what has to come before any state is sent, and returns the topic to send it to. */
    private String prepare(ImportSender.Way way, TopicScan scan) {
        if (way == ImportSender.Way.CHANGELOG) {
            resumeAtPositions();
            return cluster.changelog();
        }
        if (!positions.isEmpty()) {
            listener.say(
                    "This pipeline has run before, so it reads on from its own offsets. To go on from where the saved state stands, import it under a new kafka.application.id");
        }
        if (way == ImportSender.Way.REPARTITION) {
            return cluster.repartition();
        }
        String input = topics.inputs().get(0);
        noteUnread(input, scan);
        listener.beforeWritingTo(input);
        return input;
    }

    private void resumeAtPositions() {
        Map<TopicPartition, OffsetAndMetadata> offsets = new HashMap<>();
        positions.stream()
                .collect(Collectors.groupingBy(StoredPosition::topic, TreeMap::new, Collectors.toList()))
                .forEach((topic, own) -> {
                    Optional<String> id = topics.reads(topic)
                            ? cluster.describe(topic)
                                    .map(found -> found.topicId().toString())
                            : Optional.empty();
                    List<StoredPosition> valid = own.stream()
                            .filter(position -> id.equals(Optional.of(position.topicId())))
                            .toList();
                    valid.forEach(position -> offsets.put(
                            new TopicPartition(topic, position.partition()), new OffsetAndMetadata(position.offset())));
                    listener.say(
                            valid.isEmpty()
                                    ? "The saved state had read another topic " + Words.printable(topic)
                                            + " than this pipeline does, so its positions there are not used"
                                    : "The pipeline will read " + topic + " from where the saved state stands");
                });
        if (!offsets.isEmpty()) {
            cluster.get(
                    cluster.admin()
                            .alterConsumerGroupOffsets(cluster.applicationId(), offsets)
                            .all(),
                    "set the offsets of " + cluster.applicationId());
        }
    }

    /** The ticks that were sent before the import get through the repartition ahead of it. */
    private void awaitInputRead() {
        Map<TopicPartition, Long> ends = new HashMap<>();
        cluster.inputs(topics).forEach(input -> ends.putAll(cluster.ends(input)));
        long before = Long.MAX_VALUE;
        for (long movedAt = System.nanoTime();
                System.nanoTime() - movedAt < SETTLED.toNanos();
                LockSupport.parkNanos(LOOK_AGAIN.toNanos())) {
            Map<TopicPartition, OffsetAndMetadata> offsets = cluster.committedOffsets();
            long left = ends.entrySet().stream()
                    .mapToLong(end -> Math.max(
                            0,
                            end.getValue()
                                    - Optional.ofNullable(offsets.get(end.getKey()))
                                            .map(OffsetAndMetadata::offset)
                                            .orElse(0L)))
                    .sum();
            movedAt = left < before ? System.nanoTime() : movedAt;
            before = left;
        }
    }

    private void noteUnread(String input, TopicScan scan) {
        Map<TopicPartition, Long> ends = cluster.ends(input);
        Map<TopicPartition, Long> from = scan.beginnings(ends.keySet());
        cluster.committedOffsets()
                .forEach((partition, offset) -> from.computeIfPresent(
                        partition, (any, first) -> offset == null ? first : Math.max(first, offset.offset())));
        TickTimes times = new TickTimes(new Codecs(configuration, rules).decoder());
        scan.read("Looking at the unread ticks", from, ends, record -> {
            long time = record.key() == null ? Long.MAX_VALUE : times.earliest(record);
            if (time != Long.MAX_VALUE) {
                unread.merge(new String(record.key(), UTF_8), time, Math::max);
            }
            return true;
        });
    }

    private boolean isToBeSent(Saved.State item, PipelineState own) {
        String key = item.key(configuration.assembly());
        if (item instanceof Saved.InTransit) {
            return !heldBack.contains(key);
        }
        int counted = item instanceof Saved.OfSeries ? 1 : 0;
        Optional<String> misfit = misfitOf(item);
        if (misfit.isPresent()) {
            listener.say("warning: " + misfit.get());
            unfit += counted;
            return false;
        }
        Optional<Saved.State> theirs = own.counterpartOf(item);
        Reach reach = item.reach();
        Optional<Reach> further = Stream.concat(
                        Stream.ofNullable(unread.get(key))
                                .map(millis -> new Reach(Optional.of(Instant.ofEpochMilli(millis)), 0)),
                        theirs.map(Saved.State::reach).stream())
                .filter(other -> other.isAheadOf(reach))
                .findFirst();
        if (further.isPresent()) {
            String name =
                    item instanceof Saved.OfSeries ? Words.quote(item.name()) : "The windows of " + Words.quote(key);
            listener.say(name + (request.rewinds ? " will" : " would") + " move back from "
                    + further.get().describe() + " to " + reach.describe());
            if (!request.rewinds) {
                heldBack.add(key);
                behind += counted;
                return false;
            }
        } else if (theirs.filter(other ->
                        Arrays.equals(other.toBytes(), underOwnRule(item).toBytes()))
                .isPresent()) {
            same += counted;
            return false;
        }
        sent += counted;
        return true;
    }

    private Optional<String> misfitOf(Saved.State item) {
        if (item instanceof Saved.OfSeries series) {
            RuleFit.Verdict verdict = fit.of(series);
            return verdict.fate() == RuleFit.Fate.KEPT
                    ? Optional.empty()
                    : Optional.of(Words.quote(series.name()) + " " + verdict.describe() + ", so it is not imported");
        }
        return configuration.assembly().start(item.name(), 0).isPresent()
                ? Optional.empty()
                : Optional.of(Assembly.obsolete(item.name()));
    }

    /** A series with the fingerprint of the rule that it is about to run under, so that a later export can name that rule. */
    private Saved.State underOwnRule(Saved.State item) {
        return item instanceof Saved.OfSeries series
                ? new Saved.OfSeries(
                        series.name(),
                        fit.inForceFor(series.name()).orElseThrow().fingerprint(),
                        series.snapshot())
                : item;
    }
}
