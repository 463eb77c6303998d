package dev.undercurrent.service.internal.health;

import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.serdes.internal.state.NewerStateException;
import dev.undercurrent.serdes.internal.text.InputException;
import dev.undercurrent.service.internal.process.Failure;
import dev.undercurrent.service.internal.process.Lifetime;
import dev.undercurrent.service.internal.state.LocalStores;
import dev.undercurrent.topology.internal.client.GuardedClients;
import dev.undercurrent.topology.internal.client.ServiceClients;
import dev.undercurrent.topology.internal.pacing.StreamThreadState;
import io.micrometer.core.instrument.Counter;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.errors.ApplicationRecoverableException;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.FencedInstanceIdException;
import org.apache.kafka.common.errors.InvalidTxnStateException;
import org.apache.kafka.common.errors.RecordTooLargeException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.errors.TransactionAbortableException;
import org.apache.kafka.streams.errors.MissingSourceTopicException;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler.StreamThreadExceptionResponse;
import org.rocksdb.RocksDBException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Counts each stream thread that fails, and decides whether it is replaced or the service stops. */
public record ThreadFailures(
        ServiceClients clients, LocalStores stores, BooleanSupplier reachable, Lifetime lifetime, Counter failures)
        implements StreamsUncaughtExceptionHandler {
    private static final Logger LOG = LoggerFactory.getLogger(ThreadFailures.class);
    private static final Duration PAUSE = Duration.ofSeconds(1);

    /** A failure that comes this often with no commit between will not pass by itself. */
    private static final int LONGEST_STREAK = 5;

    /** A new thread would only meet the same again. */
    private static final List<Class<?>> FATAL = List.of(
            Error.class,
            NewerStateException.class,
            InputException.class,
            ConfigException.class,
            AuthenticationException.class,
            AuthorizationException.class,
            FencedInstanceIdException.class,
            RecordTooLargeException.class);

    /** These come while brokers are away or slow, which may last any time. */
    private static final List<Class<?>> PASSING = List.of(
            RetriableException.class,
            GuardedClients.TransactionTimeout.class,
            ApplicationRecoverableException.class,
            InvalidTxnStateException.class,
            TransactionAbortableException.class);

    /** Streams throws each failure on after it has been handled, and the JVM would print it again for a thread that replaced another. */
    public static void silenceRethrows() {
        Thread.setDefaultUncaughtExceptionHandler((thread, e) -> {
            if (!thread.getName().contains("-StreamThread-")) {
                LOG.error("The thread {} failed", thread.getName(), e);
            }
        });
    }

    @Override
    public StreamThreadExceptionResponse handle(Throwable e) {
        failures.increment();
        StreamThreadState thread = clients.threads().current();
        Optional<String> refusal = thread.attempt().cause().map(Words::printable);
        if (thread.attempt().mayPass(clients.demands().lessons())) {
            return replace(refusal.orElseGet(() -> Failure.rootMessage(e)));
        }
        if (Failure.causes(e).anyMatch(MissingSourceTopicException.class::isInstance)) {
            return stop(
                    "Stopped: topics.input, or the repartition topic, has been deleted. A restart creates it again, and keeps the state");
        }
        if (Failure.causes(e)
                .anyMatch(cause -> String.valueOf(cause.getMessage()).contains("has invalid partitions"))) {
            // Kafka's own message advises its reset tool, which would destroy the state.
            return stop(
                    "Stopped: a topic's number of partitions no longer fits the state, which is intact. The next start says how to go on");
        }
        Optional<Throwable> fatal =
                Failure.causes(e).filter(cause -> isAny(cause, FATAL)).findFirst();
        if (fatal.isPresent()) {
            Throwable cause = fatal.get();
            String message =
                    Words.printable(cause instanceof Error ? cause.toString() : String.valueOf(cause.getMessage()));
            return stop(
                    "Stopped: " + refusal.filter(text -> text.contains(message)).orElse(message));
        }
        boolean passing = !reachable.getAsBoolean() || Failure.causes(e).anyMatch(cause -> isAny(cause, PASSING));
        String why = refusal.filter(any -> !passing).orElseGet(() -> Failure.rootMessage(e));
        if (!passing && clients.streaks().failed(thread) >= LONGEST_STREAK) {
            if (Failure.causes(e).anyMatch(RocksDBException.class::isInstance)) {
                stores.noteDamage();
            }
            return stop("Stopped after " + LONGEST_STREAK + " failures with no commit between them: " + why);
        }
        return replace(why);
    }

    private static StreamThreadExceptionResponse replace(String why) {
        LOG.warn("A stream thread failed and is being replaced: {}", why);
        LockSupport.parkNanos(PAUSE.toNanos());
        return StreamThreadExceptionResponse.REPLACE_THREAD;
    }

    private static boolean isAny(Throwable cause, List<Class<?>> types) {
        return types.stream().anyMatch(type -> type.isInstance(cause));
    }

    private StreamThreadExceptionResponse stop(String message) {
        lifetime.fail(new Failure(message));
        return StreamThreadExceptionResponse.SHUTDOWN_CLIENT;
    }
}
