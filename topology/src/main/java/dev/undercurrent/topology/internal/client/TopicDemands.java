package dev.undercurrent.topology.internal.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.undercurrent.engine.internal.decode.TickHeaders;
import dev.undercurrent.topology.internal.deadletter.LongRejections;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.errors.RecordTooLargeException;
import org.apache.kafka.common.header.Headers;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * What the topics that the service writes to demand of a record, beyond what Kafka always does. It is known from their settings or, where
 * those may not be read or have changed since, learned from the first refusal.
 */
public final class TopicDemands {
    private static final Logger LOG = LoggerFactory.getLogger(TopicDemands.class);

    /** More than Kafka adds to a record that it sends alone. */
    private static final int BATCH_OVERHEAD = 200;

    /** Its timestamps are the ticks' times of arrival, on which estimates depend, so they are never changed. */
    private final String repartition;

    private final Set<String> keyed = ConcurrentHashMap.newKeySet();

    /** For each topic that limits it, how many milliseconds old a timestamp may be and still be kept. */
    private final Map<String, Long> oldest = new ConcurrentHashMap<>();

    private final String rejected;

    /** The most bytes that a rejection keeps whole. */
    private final AtomicLong largest = new AtomicLong(Long.MAX_VALUE);

    private final AtomicInteger lessons = new AtomicInteger();

    TopicDemands(String repartition, String rejected) {
        this.rejected = rejected;
        this.repartition = repartition;
    }

    /** Notes a topic's settings. */
    public void read(String topic, Map<String, String> settings) {
        if (settings.getOrDefault(TopicConfig.CLEANUP_POLICY_CONFIG, "").contains(TopicConfig.CLEANUP_POLICY_COMPACT)) {
            keyed.add(topic);
        }
        String bytes = settings.getOrDefault(TopicConfig.MAX_MESSAGE_BYTES_CONFIG, "");
        if (topic.equals(rejected) && bytes.matches("\\d{1,18}")) {
            largest.set(Long.parseLong(bytes) - BATCH_OVERHEAD);
        }
        String limit = settings.getOrDefault(TopicConfig.MESSAGE_TIMESTAMP_BEFORE_MAX_MS_CONFIG, "");
        if (limit.matches("\\d{1,18}")) {
            // Half of the limit is left for the record's way to the broker.
            oldest.put(topic, Long.parseLong(limit) / 2);
        }
    }

    /** Learns what it can from a refusal. Only the broker's words tell the first two causes from others. */
    void learn(String topic, Exception e) {
        String message = String.valueOf(e.getMessage());
        if (message.contains("cannot accept message without key") && keyed.add(topic)) {
            lessons.incrementAndGet();
            LOG.warn(
                    "The topic {} is compacted, so a record without a key gets the place that it came from as its key",
                    topic);
        } else if (message.contains("Timestamp")
                && message.contains("out of range")
                && !topic.equals(repartition)
                && !Objects.equals(oldest.put(topic, -1L), -1L)) {
            lessons.incrementAndGet();
            LOG.warn("The topic {} limits timestamps, so its records now carry the time when they are written", topic);
        } else if (e instanceof RecordTooLargeException && topic.equals(rejected) && largest.getAndSet(0) > 0) {
            lessons.incrementAndGet();
            LOG.warn("The topic {} takes only small records, so a long rejection now keeps only its start", topic);
        }
    }

    /** How many demands it has learned from refusals. */
    public int lessons() {
        return lessons.get();
    }

    /** The record, or a copy that its topic will take. */
    ProducerRecord<byte[], byte[]> met(ProducerRecord<byte[], byte[]> whole) {
        ProducerRecord<byte[], byte[]> record =
                whole.topic().equals(rejected) ? LongRejections.within(whole, largest.get()) : whole;
        Long limit = oldest.get(record.topic());
        boolean restamp = limit != null
                && record.timestamp() != null
                && (limit < 0 || System.currentTimeMillis() - record.timestamp() > limit);
        boolean needsKey = record.key() == null && keyed.contains(record.topic());
        Long timestamp = restamp ? null : record.timestamp();
        byte[] key = needsKey ? origin(record.headers()) : record.key();
        return restamp || needsKey
                ? new ProducerRecord<>(
                        record.topic(), record.partition(), timestamp, key, record.value(), record.headers())
                : record;
    }

    /** Only a rejection can lack a key. No other has the same origin, so compaction keeps it. */
    private static byte[] origin(Headers headers) {
        return Stream.of(TickHeaders.TOPIC, TickHeaders.PARTITION, TickHeaders.OFFSET)
                .map(name -> new String(headers.lastHeader(name).value(), UTF_8))
                .collect(Collectors.joining("-"))
                .getBytes(UTF_8);
    }
}
