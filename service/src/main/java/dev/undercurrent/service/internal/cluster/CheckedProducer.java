package dev.undercurrent.service.internal.cluster;

import dev.undercurrent.service.internal.process.Failure;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiFunction;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.jspecify.annotations.Nullable;

/** A producer whose first failure is thrown by the next call, so that no record is lost unnoticed. */
public final class CheckedProducer implements AutoCloseable {
    private static final Duration TIME_TO_CLOSE = Duration.ofSeconds(10);

    private final Producer<byte[], byte[]> producer;
    private final BiFunction<Long, String, String> wording;
    private final AtomicLong delivered = new AtomicLong();
    private final AtomicReference<@Nullable Exception> failure = new AtomicReference<>();

    /** {@code wording} makes a failure's message from the number of records that were delivered, and the cause. */
    public CheckedProducer(Cluster cluster, BiFunction<Long, String, String> wording) {
        producer = cluster.clients().producer(new ByteArraySerializer());
        this.wording = wording;
    }

    public int partitions(String topic) {
        return producer.partitionsFor(topic).size();
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The callback has the result.
    public void send(ProducerRecord<byte[], byte[]> record) {
        requireNoFailure();
        producer.send(record, (metadata, e) -> {
            if (e == null) {
                delivered.incrementAndGet();
            } else {
                failure.compareAndSet(null, e);
            }
        });
    }

    /** Waits until the brokers have every record, and returns how many there were. */
    public long flush() {
        producer.flush();
        requireNoFailure();
        return delivered.get();
    }

    private void requireNoFailure() {
        Exception e = failure.get();
        if (e != null) {
            throw new Failure(wording.apply(delivered.get(), Failure.rootMessage(e)));
        }
    }

    @Override
    public void close() {
        producer.close(TIME_TO_CLOSE);
    }
}
