package dev.undercurrent.topology.internal.client;

import dev.undercurrent.topology.internal.pacing.StreamThreadState;
import dev.undercurrent.topology.internal.pacing.TransactionAttempt;
import java.time.Duration;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerGroupMetadata;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.Callback;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.jspecify.annotations.Nullable;

/** The producer of one stream thread. It meets the topics' demands, backs up each commit's offsets, and tells of transactions that are lost. */
final class ServiceProducer extends KafkaProducer<byte[], byte[]> {
    private final OffsetBackup backup;
    private final TopicDemands demands;
    private final StreamThreadState thread;
    private final FailureStreaks streaks;
    private final Consumer<Duration> lost;
    private Set<TopicPartition> committing = Set.of();
    private OptionalLong begunAt = OptionalLong.empty();

    /** {@code lost} hears the age of each transaction that ends without a commit. */
    ServiceProducer(
            Map<String, Object> config,
            OffsetBackup backup,
            TopicDemands demands,
            StreamThreadState thread,
            FailureStreaks streaks,
            Consumer<Duration> lost) {
        super(config, new ByteArraySerializer(), new ByteArraySerializer());
        this.backup = backup;
        this.demands = demands;
        this.thread = thread;
        thread.begin(demands.lessons());
        this.streaks = streaks;
        this.lost = lost;
    }

    @Override
    public Future<RecordMetadata> send(ProducerRecord<byte[], byte[]> record, @Nullable Callback callback) {
        TransactionAttempt attempt = thread.attempt();
        return super.send(demands.met(record), (metadata, e) -> {
            if (e != null && attempt.failed(record, e)) {
                demands.learn(record.topic(), e);
            }
            if (callback != null) {
                callback.onCompletion(metadata, e);
            }
        });
    }

    @Override
    public void beginTransaction() {
        super.beginTransaction();
        thread.begin(demands.lessons());
        begunAt = OptionalLong.of(System.nanoTime());
    }

    @Override
    @SuppressWarnings("FutureReturnValueIgnored") // A send that fails makes the commit fail.
    public void sendOffsetsToTransaction(Map<TopicPartition, OffsetAndMetadata> offsets, ConsumerGroupMetadata group) {
        backup.records(offsets, topic -> partitionsFor(topic).size()).forEach(record -> send(record, null));
        super.sendOffsetsToTransaction(offsets, group);
        committing = offsets.keySet();
    }

    @Override
    public void commitTransaction() {
        super.commitTransaction();
        begunAt = OptionalLong.empty();
        streaks.committed(thread, committing);
        thread.pace().committed(System.currentTimeMillis());
    }

    @Override
    public void abortTransaction() {
        reportIfOpen();
        super.abortTransaction();
    }

    @Override
    public void close(Duration timeout) {
        reportIfOpen();
        super.close(timeout);
    }

    private void reportIfOpen() {
        begunAt.ifPresent(start -> lost.accept(Duration.ofNanos(System.nanoTime() - start)));
        begunAt = OptionalLong.empty();
    }
}
