package dev.undercurrent.topology.internal.client;

import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.errors.ApiException;
import org.apache.kafka.common.errors.RecordTooLargeException;
import org.apache.kafka.common.errors.RetriableException;
import org.jspecify.annotations.Nullable;

/**
 * Tells each stream thread why the broker refused its work. Only a transaction's first refusal is a cause: it aborts the transaction,
 * which fails all other sends, to any topic, with the same error.
 */
public final class Refusals {
    /** One thread's sends since it began its transaction. Their results come on the producer's own thread. */
    final class Attempt {
        private final int lessonsBefore = demands.lessons();
        private final AtomicReference<@Nullable String> refusal = new AtomicReference<>();

        void failed(ProducerRecord<byte[], byte[]> record, Exception e) {
            if (e instanceof ApiException
                    && !(e instanceof RetriableException)
                    && refusal.compareAndSet(null, describe(record, e))) {
                demands.learn(record.topic(), e);
            }
        }
    }

    private final TopicDemands demands;

    @SuppressWarnings("ThreadLocalUsage") // Each service has its own, and its threads end with it.
    private final ThreadLocal<Attempt> attempts = ThreadLocal.withInitial(Attempt::new);

    Refusals(TopicDemands demands) {
        this.demands = demands;
    }

    private static String describe(ProducerRecord<byte[], byte[]> record, Exception e) {
        String refusal = "the broker refuses a record for " + record.topic() + ": " + e.getMessage();
        return e instanceof RecordTooLargeException && record.value() != null
                ? refusal + " Its value has " + record.value().length
                        + " bytes. Allow more than that in the topic's max.message.bytes and in kafka.max.request.size"
                : refusal;
    }

    /** The calling thread begins a transaction. */
    void begin() {
        attempts.remove();
    }

    Attempt attempt() {
        return attempts.get();
    }

    /** The refusal that ended the calling thread's transaction, if one did. */
    public Optional<String> cause() {
        return Optional.ofNullable(attempt().refusal.get());
    }

    /** Whether the calling thread was refused and some demand has been learned meanwhile, so that another attempt may succeed. */
    public boolean mayPass() {
        return cause().isPresent() && demands.lessons() > attempt().lessonsBefore;
    }
}
