package dev.undercurrent.service.internal.cluster;

import dev.undercurrent.serdes.internal.config.Topics;
import dev.undercurrent.serdes.internal.text.InputException;
import dev.undercurrent.topology.internal.client.TopicDemands;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.streams.StreamsConfig;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Makes sure that a pipeline's topics exist and suit its state, Streams' own among them, whose settings Streams would not let us choose. */
public record TopicSetup(Cluster cluster, Topics topics, Map<String, String> kafka) {
    private static final Logger LOG = LoggerFactory.getLogger(TopicSetup.class);

    /** Only closed segments are compacted or purged, and a restore reads all that is not. */
    private static final Map.Entry<String, String> SMALL_SEGMENTS =
            Map.entry(TopicConfig.SEGMENT_BYTES_CONFIG, String.valueOf(64 << 20));

    /**
     * Compaction drops an incident's opening once it has a closing. It spares records for this long, so that a reader who has been away
     * over a long holiday still gets both.
     */
    private static final Duration INCIDENTS_KEPT_WHOLE = Duration.ofDays(30);

    /** A shorter time than this, on a topic that the user made, would not last a weekend's outage of a reader. */
    private static final Duration INCIDENTS_KEPT_WHOLE_AT_LEAST = Duration.ofDays(3);

    private static final Map<String, String> COMPACTED =
            Map.of(TopicConfig.CLEANUP_POLICY_CONFIG, TopicConfig.CLEANUP_POLICY_COMPACT);

    public void ensureAll() {
        topics.inputs().forEach(input -> cluster.ensureTopics(topics.partitions(), input));
        topics.incidents().ifPresent(this::ensureIncidents);
        cluster.ensureTopics(topics.partitions(), topics.outputs().toArray(String[]::new));
        if (cluster.inputs(topics).isEmpty()) {
            LOG.warn("No topic matches topics.inputPattern yet. One that is created later will be read");
        }
        int partitions = statePartitions();
        requireNoStaleRepartition();
        cluster.partitions(cluster.changelog()).ifPresent(this::requireSamePartitions);
        ensureInternal(cluster.changelog(), partitions, COMPACTED, Map.ofEntries(SMALL_SEGMENTS));
        if (topics.repartition() > 0) {
            // Streams deletes what it has read, and the timestamps are the ticks' own, however old.
            Map<String, String> needed = Map.ofEntries(
                    Map.entry(TopicConfig.CLEANUP_POLICY_CONFIG, TopicConfig.CLEANUP_POLICY_DELETE),
                    Map.entry(TopicConfig.MESSAGE_TIMESTAMP_TYPE_CONFIG, "CreateTime"),
                    Map.entry(TopicConfig.RETENTION_MS_CONFIG, "-1"));
            Map.Entry<String, String> anyAge =
                    Map.entry(TopicConfig.MESSAGE_TIMESTAMP_BEFORE_MAX_MS_CONFIG, String.valueOf(Long.MAX_VALUE));
            ensureInternal(cluster.repartition(), partitions, needed, Map.ofEntries(SMALL_SEGMENTS, anyAge));
        }
    }

    /** The topic is compacted and has no retention, so it keeps an open incident however old. A cluster may refuse either setting. */
    private void ensureIncidents(String topic) {
        Map<String, String> preferred = new HashMap<>(COMPACTED);
        preferred.put(TopicConfig.MIN_COMPACTION_LAG_MS_CONFIG, String.valueOf(INCIDENTS_KEPT_WHOLE.toMillis()));
        cluster.ensureTopic(topic, topics.partitions(), Map.of(), preferred);
    }

    /** What a reader can lose to the settings of the incidents' topic. They are empty if we may not read them. */
    static List<String> incidentCautions(String topic, Map<String, String> settings) {
        String cleanup = settings.getOrDefault(TopicConfig.CLEANUP_POLICY_CONFIG, "");
        List<String> cautions = new ArrayList<>();
        if (cleanup.contains(TopicConfig.CLEANUP_POLICY_DELETE)
                && !(settings.getOrDefault(TopicConfig.RETENTION_MS_CONFIG, "-1")
                                .equals("-1")
                        && settings.getOrDefault(TopicConfig.RETENTION_BYTES_CONFIG, "-1")
                                .equals("-1"))) {
            cautions.add("The topic " + topic
                    + " holds the incidents, but its retention will delete the opening of one that stays open for long:"
                    + " set its cleanup.policy to compact");
        }
        String lag = settings.getOrDefault(TopicConfig.MIN_COMPACTION_LAG_MS_CONFIG, "");
        if (cleanup.contains(TopicConfig.CLEANUP_POLICY_COMPACT)
                && lag.matches("\\d{1,18}")
                && Long.parseLong(lag) < INCIDENTS_KEPT_WHOLE_AT_LEAST.toMillis()) {
            cautions.add("The topic " + topic
                    + " may be compacted so soon that a reader who falls behind gets only an incident's closing:"
                    + " set its min.compaction.lag.ms to " + INCIDENTS_KEPT_WHOLE.toMillis());
        }
        return cautions;
    }

    /** The user's {@code topic.*} settings override ours, and an empty one removes it. */
    private void ensureInternal(String topic, int partitions, Map<String, String> needed, Map<String, String> wished) {
        Map<String, String> required = new HashMap<>(needed);
        Map<String, String> preferred = new HashMap<>(wished);
        kafka.forEach((key, value) -> {
            if (key.startsWith(StreamsConfig.TOPIC_PREFIX)) {
                String name = key.substring(StreamsConfig.TOPIC_PREFIX.length());
                preferred.remove(name);
                required.put(name, value);
            }
        });
        required.values().removeIf(String::isBlank);
        cluster.ensureTopic(topic, partitions, required, preferred);
    }

    /** The number of partitions that this configuration keeps its state in. */
    public int statePartitions() {
        return topics.repartition() > 0
                ? topics.repartition()
                : cluster.partitions(topics.inputs().get(0))
                        .orElseGet(() -> cluster.partitions(cluster.changelog()).orElse(topics.partitions()));
    }

    private void requireNoStaleRepartition() {
        if (topics.repartition() == 0 && repartitionRemains()) {
            throw new InputException(
                    "This configuration does not repartition, but ticks may still wait in " + cluster.repartition()
                            + ". Set topics.repartition again, or delete that topic once the service has caught up");
        }
    }

    /** State lives in the partition of its series, so a change in their number would lose track of all of it. */
    public void requireSamePartitions(int stored) {
        int wanted = statePartitions();
        if (stored != wanted) {
            throw new InputException(
                    "The state of " + cluster.applicationId() + " is in " + stored + " partitions, but "
                            + (topics.repartition() > 0
                                    ? "topics.repartition is "
                                    : "the topic " + topics.describeInputs() + " has ")
                            + wanted
                            + ". To keep the state, set topics.repartition to " + stored
                            + (topics.repartition() > 0
                                    ? ""
                                    : ", and topics.partitioner to the producers' hash: murmur2 for Java's (the default), crc32 for kcat and librdkafka, or fnv1a for Sarama")
                            + ". To start afresh, change kafka.application.id");
        }
    }

    /** A pipeline that has never repartitioned needs no right on that topic. */
    private boolean repartitionRemains() {
        try {
            return cluster.partitions(cluster.repartition()).isPresent();
        } catch (Cluster.ForbiddenException e) {
            return false;
        }
    }

    /** Tells the producers what the topics demand, and the user where a setting would lose data. */
    public void readSettings(TopicDemands demands) {
        for (String topic : Stream.concat(topics.outputs().stream(), Stream.of(cluster.changelog()))
                .toList()) {
            Map<String, String> settings = cluster.settingsOf(topic);
            demands.read(topic, settings);
            String cleanup = settings.getOrDefault(TopicConfig.CLEANUP_POLICY_CONFIG, "");
            if (topic.equals(topics.rejected()) && cleanup.contains(TopicConfig.CLEANUP_POLICY_COMPACT)) {
                LOG.warn("The topic {} is compacted, so in time it keeps only the last rejection for each key", topic);
            }
            if (topics.incidents().filter(topic::equals).isPresent()) {
                incidentCautions(topic, settings).forEach(LOG::warn);
            }
            if (topic.equals(cluster.changelog()) && cleanup.contains(TopicConfig.CLEANUP_POLICY_DELETE)) {
                LOG.warn(
                        "The topic {} holds the state, but its retention will delete that of quiet series: set its cleanup.policy to compact",
                        topic);
            }
        }
    }
}
