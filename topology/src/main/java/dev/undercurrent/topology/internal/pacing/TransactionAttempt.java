package dev.undercurrent.topology.internal.pacing;

import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.errors.ApiException;
import org.apache.kafka.common.errors.RecordTooLargeException;
import org.apache.kafka.common.errors.RetriableException;
import org.jspecify.annotations.Nullable;

/**
 * Why the broker refused one transaction, if it did. Only the first refusal is a cause: it aborts the transaction, which fails all other sends,
 * to any topic, with the same error. Refusals come on the producer's own thread.
 */
public final class TransactionAttempt {
    private final int lessonsBefore;
    private final AtomicReference<@Nullable String> refusal = new AtomicReference<>();

    TransactionAttempt(int lessonsBefore) {
        this.lessonsBefore = lessonsBefore;
    }

    /** Notes a send that failed, and returns whether that is the transaction's first refusal. */
    public boolean failed(ProducerRecord<byte[], byte[]> record, Exception e) {
        return e instanceof ApiException
                && !(e instanceof RetriableException)
                && refusal.compareAndSet(null, describe(record, e));
    }

    private static String describe(ProducerRecord<byte[], byte[]> record, Exception e) {
        String refusal = "the broker refuses a record for " + record.topic() + ": " + e.getMessage();
        return e instanceof RecordTooLargeException && record.value() != null
                ? refusal + " Its value has " + record.value().length
                        + " bytes. Allow more than that in the topic's max.message.bytes and in kafka.max.request.size"
                : refusal;
    }

    public Optional<String> cause() {
        return Optional.ofNullable(refusal.get());
    }

    /** Whether it was refused and a refusal has revealed some topic's limit since it began, so that another attempt may succeed. */
    public boolean mayPass(int lessons) {
        return cause().isPresent() && lessons > lessonsBefore;
    }
}
