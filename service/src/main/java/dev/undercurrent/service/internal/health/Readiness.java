package dev.undercurrent.service.internal.health;

import static java.util.Objects.requireNonNullElseGet;

import java.time.Instant;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import org.apache.kafka.streams.KafkaStreams;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Whether the service is processing ticks and, if not, why: the answer of {@code /ready}. Any thread may ask, also while the service starts. */
public final class Readiness {
    private static final Logger LOG = LoggerFactory.getLogger(Readiness.class);

    private final RestoreProgress restore = new RestoreProgress();
    private volatile Supplier<Optional<String>> registryOutage = Optional::empty;
    private volatile @Nullable KafkaStreams streams;
    private volatile Optional<String> stall = Optional.empty();
    private volatile boolean reachable = true;
    private final AtomicReference<@Nullable Instant> notReadySince = new AtomicReference<>(Instant.now());

    /** Takes a function that says so while the service waits for a schema registry. */
    public void followRegistries(Supplier<Optional<String>> outage) {
        registryOutage = outage;
    }

    /** Follows the state of Kafka Streams, which must not have started yet. {@code onError} runs if it stops for good. */
    public void follow(KafkaStreams followed, Runnable onError) {
        streams = followed;
        followed.setGlobalStateRestoreListener(restore);
        followed.setStateListener((now, before) -> {
            if (now == KafkaStreams.State.RUNNING) {
                restore.clear();
            } else if (now == KafkaStreams.State.ERROR) {
                onError.run();
            }
        });
    }

    /** Notes whether one of the brokers at {@code servers} answers, and logs a change. */
    public void setReachable(boolean now, String servers) {
        if (reachable && !now) {
            LOG.warn("No Kafka broker answers at {}. Retrying until one does", servers);
        } else if (now && !reachable) {
            LOG.info("The broker at {} answers", servers);
        }
        reachable = now;
        // The watchdog comes here every few seconds, so the start of any trouble is noted though nobody asks.
        whyNotReady();
    }

    /** When it was last found to have stopped being ready; empty while it is. */
    public Optional<Instant> notReadySince() {
        return whyNotReady().isEmpty() ? Optional.empty() : Optional.ofNullable(notReadySince.get());
    }

    public boolean reachable() {
        return reachable;
    }

    /** Notes what is stalled, if anything, and logs a change. */
    void setStall(Optional<String> now) {
        boolean before = stalled();
        stall = now;
        if (!before && now.isPresent()) {
            LOG.error("The service is {}", now.get());
        } else if (before && now.isEmpty()) {
            LOG.info("The service is no longer stalled");
        }
    }

    /** Whether input waits and nothing is committed. */
    public boolean stalled() {
        return stall.isPresent();
    }

    /** Whether there is a known reason to commit nothing: a broker or a registry is away, or the state is being restored. */
    boolean waitsWithReason() {
        return !reachable
                || restore.describe().isPresent()
                || registryOutage.get().isPresent();
    }

    /** Empty while ticks are being processed. */
    public Optional<String> whyNotReady() {
        Optional<String> why = registryOutage
                .get()
                .or(() -> reachable ? stall : Optional.empty())
                .or(this::whyNotRunning);
        notReadySince.updateAndGet(since -> why.isEmpty() ? null : requireNonNullElseGet(since, Instant::now));
        return why;
    }

    /** Empty once a stream thread runs, whether or not it makes progress. */
    public Optional<String> whyNotRunning() {
        KafkaStreams running = streams;
        if (!reachable) {
            return Optional.of("no broker answers");
        }
        if (running == null || running.state() != KafkaStreams.State.RUNNING) {
            String state = running == null ? "starting" : running.state().name().toLowerCase(Locale.ROOT);
            return Optional.of(restore.describe().orElse(state));
        }
        return running.metadataForLocalThreads().stream()
                        .anyMatch(thread -> thread.threadState().equals("RUNNING"))
                ? Optional.empty()
                : Optional.of("no stream thread is running");
    }
}
