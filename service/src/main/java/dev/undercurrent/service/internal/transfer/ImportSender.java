package dev.undercurrent.service.internal.transfer;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.undercurrent.engine.internal.decode.TickHeaders;
import dev.undercurrent.serdes.internal.saved.ImportPart;
import dev.undercurrent.serdes.internal.saved.Saved;
import dev.undercurrent.serdes.internal.state.Envelope;
import dev.undercurrent.serdes.internal.state.Parcel;
import dev.undercurrent.serdes.internal.state.StoredFormat;
import dev.undercurrent.serdes.internal.state.StoredPosition;
import dev.undercurrent.service.internal.cluster.CheckedProducer;
import dev.undercurrent.service.internal.cluster.Cluster;
import dev.undercurrent.topology.internal.task.KafkaHeaders;
import java.util.List;
import org.apache.kafka.clients.producer.ProducerRecord;

/** Sends the pieces of saved items to where a pipeline will take them up. */
final class ImportSender implements AutoCloseable {
    /** The ways into a pipeline. */
    enum Way {
        /** For one that has never run, whose tasks find the pieces when they start, before any tick. */
        CHANGELOG,
        /** For one whose producers place its series. The pieces take their turn among the ticks. */
        INPUT,
        /** For one that places its series itself. */
        REPARTITION
    }

    private final List<Envelope.Header> headers;

    private final CheckedProducer producer;
    private final Way way;
    private final String topic;

    ImportSender(Cluster cluster, Way way, String topic) {
        producer = new CheckedProducer(
                cluster,
                (pieces, cause) -> "Sending to " + topic + " failed: " + cause
                        + ". Some series may have their state already. The import can be run again");
        headers = List.of(TickHeaders.header(TickHeaders.IMPORT, cluster.applicationId()));
        this.way = way;
        this.topic = topic;
    }

    void send(String key, int partition, Saved.State item, boolean rewinds) {
        ImportPart.split(item, rewinds).forEach(part -> producer.send(recordOf(key, partition, part)));
    }

    /** Writes a position to the changelog, where a commit would. */
    void send(StoredPosition position) {
        int partition = position.partition() % producer.partitions(topic);
        producer.send(new ProducerRecord<>(topic, partition, position.key(), position.value()));
    }

    /** Deletes from the changelog an item that was sent there and has yet to take effect. */
    void withdraw(String key, int partition, Saved.State item) {
        ImportPart.split(item, false)
                .forEach(part -> producer.send(new ProducerRecord<>(
                        topic, partition, recordOf(key, partition, part).key(), null)));
    }

    private ProducerRecord<byte[], byte[]> recordOf(String key, int partition, ImportPart part) {
        if (way == Way.CHANGELOG) {
            byte[] stored = StoredFormat.key(StoredFormat.Kind.IMPORT, part.index(), part.storedName(key));
            return new ProducerRecord<>(topic, partition, stored, part.toBytes());
        }
        byte[] value = way == Way.INPUT
                ? part.toBytes()
                : new Parcel(topic, partition, 0, new Parcel.Original(null, part.toBytes()), null, true).toBytes();
        return new ProducerRecord<>(topic, partition, key.getBytes(UTF_8), value, KafkaHeaders.of(headers));
    }

    /** Waits until the brokers have every piece. */
    void flush() {
        producer.flush();
    }

    @Override
    public void close() {
        producer.close();
    }
}
