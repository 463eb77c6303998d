package dev.undercurrent.topology.internal;

import dev.undercurrent.serdes.internal.config.Capacity;
import dev.undercurrent.topology.internal.pacing.CommitPace;
import dev.undercurrent.topology.internal.store.BoundedRocksDb;
import java.nio.file.Path;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Properties;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.streams.StreamsConfig;

/** The settings that the service gives Kafka Streams, wherever the user has given none. */
public final class StreamsSettings {
    private static final String DEFAULT_APPLICATION_ID = "undercurrent";

    /** The time that Streams gives a transaction. */
    private static final long USUAL_TIMEOUT_MILLIS = 10_000;

    private StreamsSettings() {}

    public static String applicationId(Map<String, String> user) {
        return user.getOrDefault(StreamsConfig.APPLICATION_ID_CONFIG, DEFAULT_APPLICATION_ID)
                .strip();
    }

    /** Those that concern the state, which suit any application. */
    public static Map<String, String> ofState(Capacity capacity) {
        return Map.of(
                StreamsConfig.PROCESSING_GUARANTEE_CONFIG,
                StreamsConfig.EXACTLY_ONCE_V2,
                // A store then holds only what was committed, so a kill need not wipe it.
                StreamsConfig.TRANSACTIONAL_STATE_STORES_CONFIG,
                "true",
                StreamsConfig.ROCKSDB_CONFIG_SETTER_CLASS_CONFIG,
                BoundedRocksDb.class.getName(),
                BoundedRocksDb.BYTES,
                String.valueOf(capacity.storeBytes()));
    }

    /** Adds what a pipeline that repartitions needs, wherever the user has set nothing. */
    public static void forMerging(Properties settings) {
        // Ticks wait to be merged until each partition's progress is committed and any new partition or topic is read.
        settings.putIfAbsent(StreamsConfig.COMMIT_INTERVAL_MS_CONFIG, "100");
        settings.putIfAbsent(StreamsConfig.METADATA_MAX_AGE_CONFIG, "10000");
    }

    /** {@code instanceId} must stay the same when this instance restarts, and differ from every other's. */
    public static Properties of(Map<String, String> user, Capacity capacity, Path stateDirectory, String instanceId) {
        Properties settings = new Properties();
        settings.put(StreamsConfig.APPLICATION_ID_CONFIG, DEFAULT_APPLICATION_ID);
        settings.putAll(ofState(capacity));
        settings.put(StreamsConfig.STATE_DIR_CONFIG, stateDirectory.toString());

        // With a static identity a restart takes its partitions back at once, and doesn't wait out its own session.
        settings.put(ConsumerConfig.GROUP_INSTANCE_ID_CONFIG, instanceId);
        settings.put(ConsumerConfig.SESSION_TIMEOUT_MS_CONFIG, "10000");
        settings.put(ConsumerConfig.HEARTBEAT_INTERVAL_MS_CONFIG, "1000");
        settings.put(ProducerConfig.BATCH_SIZE_CONFIG, String.valueOf(256 << 10));
        // Every client reads gzip, whereas some need a plug-in for the quicker codecs. Its lowest level takes a quarter
        // of the usual one's time.
        settings.put(ProducerConfig.COMPRESSION_TYPE_CONFIG, "gzip");
        settings.put(ProducerConfig.COMPRESSION_GZIP_LEVEL_CONFIG, "1");
        // No task needs its partitions in step with each other, and asking whether they are costs every record.
        settings.put(StreamsConfig.MAX_TASK_IDLE_MS_CONFIG, String.valueOf(StreamsConfig.MAX_TASK_IDLE_MS_DISABLED));
        if (!exactlyOnce(user)) {
            settings.remove(StreamsConfig.TRANSACTIONAL_STATE_STORES_CONFIG);
        } else if (user.entrySet().stream().noneMatch(StreamsSettings::fixesCommits)) {
            settings.put(StreamsConfig.COMMIT_INTERVAL_MS_CONFIG, String.valueOf(CommitPace.SELDOM_MILLIS));
            settings.put(CommitPace.ADAPTS, "true");
        }
        settings.putAll(user);
        // An empty value leaves a topic's setting to the broker.
        settings.entrySet()
                .removeIf(entry -> entry.getKey().toString().startsWith(StreamsConfig.TOPIC_PREFIX)
                        && entry.getValue().toString().isBlank());
        return settings;
    }

    /** The timeout of the producers' transactions, if the user or Kafka Streams has set one. */
    public static OptionalLong transactionTimeoutMillis(StreamsConfig config) {
        Object timeout = config.getProducerConfigs("producer").get(ProducerConfig.TRANSACTION_TIMEOUT_CONFIG);
        return timeout == null
                ? OptionalLong.empty()
                : OptionalLong.of(Long.parseLong(timeout.toString().strip()));
    }

    /** Whether a setting of the user's gives the interval between commits, or leaves a transaction too little time for a long one. */
    private static boolean fixesCommits(Map.Entry<String, String> setting) {
        String value = setting.getValue().strip();
        return setting.getKey().equals(StreamsConfig.COMMIT_INTERVAL_MS_CONFIG)
                || (setting.getKey().endsWith(ProducerConfig.TRANSACTION_TIMEOUT_CONFIG)
                        && value.matches("\\d{1,18}")
                        && Long.parseLong(value) < USUAL_TIMEOUT_MILLIS);
    }

    /** Whether a user's settings leave the processing guarantee at exactly once. */
    public static boolean exactlyOnce(Map<String, String> user) {
        return StreamsConfig.EXACTLY_ONCE_V2.equals(
                user.getOrDefault(StreamsConfig.PROCESSING_GUARANTEE_CONFIG, StreamsConfig.EXACTLY_ONCE_V2)
                        .strip());
    }
}
