package dev.undercurrent.service.internal.transfer;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.undercurrent.engine.internal.decode.TickHeaders;
import dev.undercurrent.serdes.internal.saved.ImportPart;
import dev.undercurrent.serdes.internal.saved.Saved;
import dev.undercurrent.serdes.internal.state.Envelope;
import dev.undercurrent.serdes.internal.state.Parcel;
import dev.undercurrent.serdes.internal.state.StoredFormat;
import dev.undercurrent.service.internal.cluster.Cluster;
import dev.undercurrent.service.internal.process.Failure;
import dev.undercurrent.topology.internal.task.KafkaHeaders;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.jspecify.annotations.Nullable;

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

    private static final List<Envelope.Header> HEADERS = List.of(TickHeaders.header(TickHeaders.IMPORT, true));

    private final Producer<byte[], byte[]> producer;
    private final Way way;
    private final String topic;
    private final AtomicReference<@Nullable Exception> failure = new AtomicReference<>();

    ImportSender(Cluster cluster, Way way, String topic) {
        producer = cluster.producer(new ByteArraySerializer());
        this.way = way;
        this.topic = topic;
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The callback has the result.
    void send(String key, int partition, Saved.State item, boolean rewinds) {
        for (ImportPart part : ImportPart.split(item, rewinds)) {
            requireNoFailure();
            producer.send(recordOf(key, partition, part), (metadata, e) -> failure.compareAndSet(null, e));
        }
    }

    private ProducerRecord<byte[], byte[]> recordOf(String key, int partition, ImportPart part) {
        if (way == Way.CHANGELOG) {
            byte[] stored = StoredFormat.key(StoredFormat.Kind.IMPORT, part.index(), part.storedName(key));
            return new ProducerRecord<>(topic, partition, stored, part.toBytes());
        }
        byte[] value = way == Way.INPUT
                ? part.toBytes()
                : new Parcel(topic, partition, 0, new Parcel.Original(null, part.toBytes()), null, true).toBytes();
        return new ProducerRecord<>(topic, partition, key.getBytes(UTF_8), value, KafkaHeaders.of(HEADERS));
    }

    /** Waits until the brokers have every piece. */
    void flush() {
        producer.flush();
        requireNoFailure();
    }

    private void requireNoFailure() {
        Exception e = failure.get();
        if (e != null) {
            throw new Failure("Sending to " + topic + " failed: " + Failure.rootMessage(e)
                    + ". Some series may have their state already. The import can be run again");
        }
    }

    @Override
    public void close() {
        producer.close(Duration.ofSeconds(10));
    }
}
