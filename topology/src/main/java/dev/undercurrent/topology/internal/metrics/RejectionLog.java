package dev.undercurrent.topology.internal.metrics;

import dev.undercurrent.filters.Rejection;
import dev.undercurrent.filters.internal.io.text.Words;
import io.micrometer.core.instrument.Counter;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Counts the rejections of an instance, logs some, and keeps the latest for the page. Thread-safe. */
public final class RejectionLog {
    private static final Logger LOG = LoggerFactory.getLogger(RejectionLog.class);
    private static final long LOG_PAUSE_NANOS = Duration.ofSeconds(10).toNanos();
    private static final int KEPT_REJECTIONS = 3;

    private final Map<Rejection.Reason, Counter> rejections = new EnumMap<>(Rejection.Reason.class);
    private final Map<Rejection.Reason, Long> lastLogged = new ConcurrentHashMap<>();
    private final Map<Rejection.Reason, Deque<Map.Entry<Instant, String>>> latestRejections =
            new EnumMap<>(Rejection.Reason.class);

    RejectionLog(Meters meters) {
        for (Rejection.Reason reason : Rejection.Reason.values()) {
            rejections.put(reason, meters.counter("rejections", "Ticks that were rejected", "reason", reason.label()));
        }
    }

    /** Counts a rejection, and logs it unless one for the same reason just was. The rejected topic has them all. */
    public void add(Rejection rejection, @Nullable String series, String record) {
        String origin = record + (series == null || series.isEmpty() ? "" : ", of " + Words.quote(series));
        Objects.requireNonNull(rejections.get(rejection.reason())).increment();
        remember(rejection.reason(), origin + ": " + rejection.message());
        long now = System.nanoTime();
        Long last = lastLogged.get(rejection.reason());
        if (last == null || now - last > LOG_PAUSE_NANOS) {
            lastLogged.put(rejection.reason(), now);
            LOG.warn("Rejected {} as {}: {}", origin, rejection.reason().label(), rejection.message());
        }
    }

    private synchronized void remember(Rejection.Reason reason, String text) {
        Deque<Map.Entry<Instant, String>> latest = latestRejections.computeIfAbsent(reason, any -> new ArrayDeque<>());
        latest.addFirst(Map.entry(Instant.now(), text));
        if (latest.size() > KEPT_REJECTIONS) {
            latest.removeLast();
        }
    }

    /** For each reason that has had any. */
    public synchronized List<RecentRejections> recent() {
        return latestRejections.entrySet().stream()
                .map(each -> new RecentRejections(
                        each.getKey(),
                        (long) Objects.requireNonNull(rejections.get(each.getKey()))
                                .count(),
                        each.getValue().stream().map(Map.Entry::getValue).toList(),
                        each.getValue().stream().map(Map.Entry::getKey).toList()))
                .toList();
    }
}
