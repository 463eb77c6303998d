package dev.undercurrent.cli.internal.send;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.undercurrent.engine.internal.decode.TickHeaders;
import dev.undercurrent.filters.Tick;
import dev.undercurrent.serdes.internal.config.KeyHash;
import dev.undercurrent.serdes.internal.record.TickJson;
import dev.undercurrent.serdes.internal.state.Envelope;
import dev.undercurrent.service.internal.cluster.CheckedProducer;
import dev.undercurrent.service.internal.cluster.Cluster;
import dev.undercurrent.topology.internal.task.KafkaHeaders;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.apache.kafka.clients.producer.ProducerRecord;

/** Writes ticks to the input topic, in the standard form. */
public final class TickSender implements AutoCloseable {
    private final CheckedProducer producer;
    private final String topic;
    private final Optional<KeyHash> hash;

    public TickSender(Cluster cluster, String topic) {
        this(cluster, topic, Optional.empty());
    }

    /** Without a {@code hash}, the producer's own partitioner places the series. */
    public TickSender(Cluster cluster, String topic, Optional<KeyHash> hash) {
        producer = new CheckedProducer(
                cluster, (ticks, cause) -> "Sending to " + topic + " failed after " + ticks + " ticks: " + cause);
        this.topic = topic;
        this.hash = hash;
    }

    public void send(String series, Tick tick) {
        Integer partition = hash.map(chosen -> chosen.partition(series, producer.partitions(topic)))
                .orElse(null);
        producer.send(new ProducerRecord<>(
                topic,
                partition,
                series.getBytes(UTF_8),
                TickJson.write(tick),
                KafkaHeaders.of(List.of(TickHeaders.header(TickHeaders.STANDARD, true)))));
    }

    /** Asks for a series to be reset, through every partition, since it is wherever its producer's hash has put it. */
    public void reset(String series, int partitions) {
        Envelope.Header request = new TickHeaders.ResetCopy(UUID.randomUUID().toString(), partitions).header();
        for (int partition = 0; partition < partitions; partition++) {
            producer.send(new ProducerRecord<>(
                    topic, partition, series.getBytes(UTF_8), "{}".getBytes(UTF_8), KafkaHeaders.of(List.of(request))));
        }
    }

    /** Waits until the broker has every record, and returns how many there were. */
    public long flush() {
        return producer.flush();
    }

    @Override
    public void close() {
        producer.close();
    }
}
