package dev.undercurrent.service.internal.lifecycle;

import dev.undercurrent.filters.Progress;
import dev.undercurrent.serdes.internal.config.Configuration;
import dev.undercurrent.serdes.internal.config.Rules;
import dev.undercurrent.serdes.internal.text.InputException;
import dev.undercurrent.service.internal.process.Failure;
import dev.undercurrent.service.internal.process.Hangup;
import dev.undercurrent.topology.internal.metrics.Meters;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Gives a running service the rules of its configuration file, when that changes or on SIGHUP. */
public final class RuleReloader implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(RuleReloader.class);
    private static final Duration LOOK_PAUSE = Duration.ofMillis(500);

    private final Optional<Path> file;
    private final Supplier<Configuration> reader;
    private final AtomicBoolean asked = new AtomicBoolean();
    private final AtomicInteger failed = new AtomicInteger();
    private final ScheduledExecutorService thread =
            Executors.newSingleThreadScheduledExecutor(task -> new Thread(task, "rule-reloader"));

    /** The file's bytes at the last look and at the last reading. They are compared, since a swapped link need not change any time. */
    private Optional<ByteBuffer> seen;

    private Optional<ByteBuffer> taken;

    /** Make it before the file is first read, so that no change is missed. {@code reader} reads the file as the command did. */
    public RuleReloader(Optional<Path> file, Supplier<Configuration> reader) {
        // A pipe can be read only once.
        this.file = file.filter(Files::isRegularFile);
        this.reader = reader;
        seen = content();
        taken = seen;
        if (this.file.isPresent()) {
            Hangup.onSignal(() -> asked.set(true));
        }
    }

    private Optional<ByteBuffer> content() {
        try {
            return file.isEmpty() ? Optional.empty() : Optional.of(ByteBuffer.wrap(Files.readAllBytes(file.get())));
        } catch (IOException absentForNow) {
            return Optional.empty();
        }
    }

    /** Starts to watch. {@code replace} puts rules in force, and returns whether they differ. The thread that calls it has loaded any model jars, and the watching one inherits them. */
    void start(Configuration running, Meters meters, Predicate<Rules> replace) {
        meters.gauge(
                "reload.failed", "1 while the configuration file has rules that could not be taken up", failed::get);
        Future<?> unused = thread.scheduleWithFixedDelay(
                () -> look(running, replace), 0, LOOK_PAUSE.toMillis(), TimeUnit.MILLISECONDS);
    }

    private void look(Configuration running, Predicate<Rules> replace) {
        Optional<ByteBuffer> now = content();
        // A file that is half written may be valid, so it has to be the same at two looks.
        boolean settled = now.equals(seen);
        seen = now;
        if (settled && (asked.getAndSet(false) || !now.equals(taken))) {
            taken = now;
            reload(running, replace);
        }
    }

    private void reload(Configuration running, Predicate<Rules> replace) {
        try {
            Configuration later = reader.get();
            boolean changed = replace.test(
                    running.withRulesOf(later).entries().build(Progress.SILENT, notice -> LOG.warn("{}", notice)));
            failed.set(0);
            LOG.info(
                    changed
                            ? "The new rules are in force, and each series moves over at its next tick"
                            : "The configuration was read again, and its rules are the same");
            List<String> others = running.sectionsChangedIn(later);
            if (!others.isEmpty()) {
                LOG.warn("The change to {} needs a restart, and has no effect until then", String.join(", ", others));
            }
        } catch (RuntimeException | LinkageError e) {
            failed.set(1);
            LOG.error(
                    "The old rules stay in force: {}",
                    e instanceof InputException ? e.getMessage() : Failure.rootMessage(e));
        }
    }

    @Override
    public void close() {
        thread.shutdownNow();
    }
}
