package dev.undercurrent.service.internal.health;

import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.streams.processor.StateRestoreListener;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** How far the state has been restored from its changelog, for the log and for {@code /ready}. */
final class RestoreProgress implements StateRestoreListener {
    private static final Logger LOG = LoggerFactory.getLogger(RestoreProgress.class);
    private static final long LOG_PAUSE_NANOS = Duration.ofSeconds(5).toNanos();

    /** Nearly every start restores a few records, and fewer than this are not worth a line. */
    private static final long WORTH_LOGGING = 1000;

    private record Span(long start, long end, long reached) {
        Span upTo(long offset) {
            return new Span(start, end, Math.max(start, Math.min(offset, end)));
        }
    }

    private final Map<TopicPartition, Span> spans = new HashMap<>();
    private final Set<TopicPartition> open = new HashSet<>();
    private long startedAt;
    private OptionalLong loggedAt = OptionalLong.empty();

    @Override
    public synchronized void onRestoreStart(TopicPartition partition, String store, long start, long end) {
        if (open.isEmpty()) {
            startedAt = System.nanoTime();
        }
        spans.put(partition, new Span(start, Math.max(start, end), start));
        open.add(partition);
    }

    @Override
    public synchronized void onBatchRestored(TopicPartition partition, String store, long lastOffset, long count) {
        spans.computeIfPresent(partition, (key, span) -> span.upTo(lastOffset + 1));
        long now = System.nanoTime();
        if (total() >= WORTH_LOGGING && (loggedAt.isEmpty() || now - loggedAt.getAsLong() > LOG_PAUSE_NANOS)) {
            loggedAt = OptionalLong.of(now);
            describe().ifPresent(progress -> LOG.info("The service is {}", progress));
        }
    }

    @Override
    public synchronized void onRestoreEnd(TopicPartition partition, String store, long count) {
        spans.computeIfPresent(partition, (key, span) -> span.upTo(span.end));
        end(partition);
    }

    @Override
    public synchronized void onRestoreSuspended(TopicPartition partition, String store, long count) {
        spans.remove(partition);
        end(partition);
    }

    private void end(TopicPartition partition) {
        if (open.remove(partition) && open.isEmpty()) {
            if (loggedAt.isPresent()) {
                LOG.info(
                        "Restored {} records of the changelog in {} ms",
                        total(),
                        Duration.ofNanos(System.nanoTime() - startedAt).toMillis());
            }
            clear();
        }
    }

    /** For when every task runs: a thread that failed in mid-restore has not said that it stopped. */
    synchronized void clear() {
        spans.clear();
        open.clear();
        loggedAt = OptionalLong.empty();
    }

    private long total() {
        return spans.values().stream().mapToLong(span -> span.end - span.start).sum();
    }

    /** Empty while nothing is being restored. */
    synchronized Optional<String> describe() {
        long done = spans.values().stream()
                .mapToLong(span -> span.reached - span.start)
                .sum();
        return open.isEmpty()
                ? Optional.empty()
                : Optional.of("restoring state: " + 100 * done / Math.max(1, total()) + "% of " + total()
                        + " records, partitions left: " + open.size());
    }
}
