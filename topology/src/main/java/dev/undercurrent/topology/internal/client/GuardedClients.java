package dev.undercurrent.topology.internal.client;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.streams.KafkaClientSupplier;

/**
 * Kafka's own clients, except that a transaction which times out ends its stream thread.
 *
 * <p>Left alone, Streams answers such a timeout by reviving its tasks around the same producer and consumer, and ticks
 * can be skipped. A new thread has a new producer, which fences the old transaction, and a new consumer, which starts
 * from what was committed.
 */
public class GuardedClients implements KafkaClientSupplier {
    /** A timeout in a form that Streams doesn't retry. */
    public static final class TransactionTimeout extends KafkaException {
        TransactionTimeout(Throwable timeout) {
            super("a transaction timed out: " + timeout.getMessage());
        }
    }

    @Override
    public Producer<byte[], byte[]> getProducer(Map<String, Object> config) {
        return guard(new KafkaProducer<>(config, new ByteArraySerializer(), new ByteArraySerializer()));
    }

    /** The producer, with each timeout of a transaction turned into an error that Streams doesn't retry. */
    @SuppressWarnings("unchecked")
    protected static Producer<byte[], byte[]> guard(Producer<byte[], byte[]> producer) {
        Set<String> guarded = Set.of("sendOffsetsToTransaction", "commitTransaction");
        Set<String> tidying = Set.of("flush", "abortTransaction");
        AtomicBoolean givenUp = new AtomicBoolean();
        InvocationHandler handler = (proxy, method, arguments) -> {
            if (givenUp.get() && tidying.contains(method.getName())) {
                return null;
            }
            try {
                return method.invoke(producer, arguments);
            } catch (InvocationTargetException e) {
                Throwable cause = Objects.requireNonNull(e.getCause());
                if (cause instanceof TimeoutException && guarded.contains(method.getName())) {
                    // The producer retries without end, and the failing thread would wait behind it as it tidies up.
                    givenUp.set(true);
                    producer.close(Duration.ZERO);
                    throw new TransactionTimeout(cause);
                }
                throw cause;
            }
        };
        return (Producer<byte[], byte[]>)
                Proxy.newProxyInstance(Producer.class.getClassLoader(), new Class<?>[] {Producer.class}, handler);
    }

    @Override
    public Admin getAdmin(Map<String, Object> config) {
        return Admin.create(config);
    }

    @Override
    public Consumer<byte[], byte[]> getConsumer(Map<String, Object> config) {
        return getRestoreConsumer(config);
    }

    @Override
    public Consumer<byte[], byte[]> getRestoreConsumer(Map<String, Object> config) {
        return new KafkaConsumer<>(config, new ByteArrayDeserializer(), new ByteArrayDeserializer());
    }

    @Override
    public Consumer<byte[], byte[]> getGlobalConsumer(Map<String, Object> config) {
        return getRestoreConsumer(config);
    }
}
