package dev.undercurrent.cli.internal.send;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.undercurrent.engine.internal.decode.TickHeaders;
import dev.undercurrent.filters.Tick;
import dev.undercurrent.serdes.internal.config.KeyHash;
import dev.undercurrent.serdes.internal.record.TickJson;
import dev.undercurrent.serdes.internal.state.Envelope;
import dev.undercurrent.service.internal.cluster.Cluster;
import dev.undercurrent.service.internal.process.Failure;
import dev.undercurrent.topology.internal.task.KafkaHeaders;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;

/** Writes ticks to the input topic, in the standard form. */
public final class TickSender implements AutoCloseable {
    private final Producer<String, byte[]> producer;
    private final String topic;
    private final Optional<KeyHash> hash;
    private final AtomicLong delivered = new AtomicLong();
    private final AtomicReference<@Nullable Exception> failure = new AtomicReference<>();

    public TickSender(Cluster cluster, String topic) {
        this(cluster, topic, Optional.empty());
    }

    /** Without a {@code hash}, the producer's own partitioner places the series. */
    public TickSender(Cluster cluster, String topic, Optional<KeyHash> hash) {
        producer = cluster.producer();
        this.topic = topic;
        this.hash = hash;
    }

    public void send(String series, Tick tick) {
        Integer partition = hash.map(chosen ->
                        chosen.partition(series, producer.partitionsFor(topic).size()))
                .orElse(null);
        send(new ProducerRecord<>(
                topic,
                partition,
                series,
                TickJson.write(tick),
                KafkaHeaders.of(List.of(TickHeaders.header(TickHeaders.STANDARD, true)))));
    }

    /** Asks for a series to be reset, through every partition, since it is wherever its producer's hash has put it. */
    public void reset(String series, int partitions) {
        Envelope.Header request = new TickHeaders.ResetCopy(UUID.randomUUID().toString(), partitions).header();
        for (int partition = 0; partition < partitions; partition++) {
            send(new ProducerRecord<>(
                    topic, partition, series, "{}".getBytes(UTF_8), KafkaHeaders.of(List.of(request))));
        }
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The callback has the result.
    private void send(ProducerRecord<String, byte[]> record) {
        requireNoFailure();
        producer.send(record, (metadata, e) -> {
            if (e == null) {
                delivered.incrementAndGet();
            } else {
                failure.compareAndSet(null, e);
            }
        });
    }

    /** Waits until the broker has every record, and returns how many there were. */
    public long flush() {
        producer.flush();
        requireNoFailure();
        return delivered.get();
    }

    private void requireNoFailure() {
        Exception e = failure.get();
        if (e != null) {
            throw new Failure(
                    "Sending to " + topic + " failed after " + delivered + " ticks: " + Failure.rootMessage(e));
        }
    }

    @Override
    public void close() {
        producer.close(Duration.ofSeconds(10));
    }
}
