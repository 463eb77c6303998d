package dev.undercurrent.topology.internal.ordering;

import dev.undercurrent.engine.internal.order.SourcePartition;
import dev.undercurrent.engine.internal.order.Watermark;
import dev.undercurrent.engine.internal.order.Watermarks;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * Computes each input partition's watermark, for a pipeline that merges the input's partitions by time. It works from repeated looks at two
 * kinds of offset: where each partition ends, and how far the consumer group has committed it.
 *
 * <p>Suppose that a tick is in the input. Any earlier tick of its series is in the input too, at the latest a short time later. So we note where
 * every partition ends at that time. Once the group has committed a partition up to there, its earlier ticks are in the repartition topic. Once
 * the group has also committed that topic up to where it then ended, they have reached the merge, and the watermark moves past the tick.
 * None of this depends on the ticks' own times, and an idle partition holds nothing back.
 *
 * <p>A backlog that was there before the first look has no such history. {@link BacklogTimes} then gives watermarks within it.
 */
public final class WatermarkTracker {
    /** How much later than a tick an earlier one may reach another partition. It covers a producer's batching. */
    static final long SLACK_NANOS = Duration.ofMillis(500).toNanos();

    /** During a long backlog, every second step of the history is dropped, which only makes ticks wait a little longer. */
    private static final int MAX_HISTORY = 256;

    /** A smaller backlog is taken in within a second or two, so reading it twice would gain nothing. */
    private static final long BACKLOG_RECORDS = 50_000;

    /**
     * Records that the input's partitions all have to get through before the slowest one's watermark can move.
     *
     * @param cleared the watermark that each partition then has
     */
    public record Backlog(Map<TopicPartition, Long> starts, Map<TopicPartition, Long> ends, Watermark cleared) {
        long end(TopicPartition partition) {
            return Objects.requireNonNull(ends.get(partition));
        }

        long length(TopicPartition partition) {
            return end(partition) - Objects.requireNonNull(starts.get(partition));
        }
    }

    /** {@code cleared} has the records that were there a slack before the ends were. */
    private record Snapshot(Watermark cleared, Map<TopicPartition, Long> ends) {}

    /** The marks hold for each partition of the repartition topic, once it has been read to its end here. */
    private record Claim(Map<TopicPartition, Watermark> marks, Snapshot snapshot) {}

    private record Sighting(long at, Watermark mark) {}

    private final String repartition;
    private final Deque<Sighting> recent = new ArrayDeque<>();
    private final List<Snapshot> snapshots = new ArrayList<>();
    private final List<Claim> claims = new ArrayList<>();
    private final Map<Integer, Watermarks> published = new ConcurrentHashMap<>();
    private Map<TopicPartition, Watermark> marks = Map.of();
    private Watermark cleared = Watermark.NONE;
    private long serial;
    private @Nullable BacklogTimes ahead;

    public WatermarkTracker(String repartition) {
        this.repartition = repartition;
    }

    /** Safe to call from any thread. */
    public Optional<Watermarks> watermarks(int partition) {
        return Optional.ofNullable(published.get(partition));
    }

    /**
     * Takes one look at the offsets.
     *
     * @param done for each partition, an offset below which every record's work is committed
     * @param ends every partition's end, asked for after {@code done} was
     * @param askedAt a time in nanoseconds before the ends were asked for
     * @param answeredAt one after they came
     * @param wallClock the epoch milliseconds at {@code askedAt}
     */
    public void observe(
            Map<TopicPartition, Long> done,
            Map<TopicPartition, Long> ends,
            long askedAt,
            long answeredAt,
            long wallClock) {
        while (!recent.isEmpty() && askedAt - recent.element().at >= SLACK_NANOS) {
            cleared = recent.remove().mark;
        }
        recent.add(new Sighting(answeredAt, new Watermark(serial++, forEngine(ends), Long.MAX_VALUE, wallClock)));
        Snapshot now = new Snapshot(cleared, ends);
        add(snapshots, now);

        Map<TopicPartition, Watermark> next = new HashMap<>();
        for (TopicPartition source : ends.keySet()) {
            if (!source.topic().equals(repartition)) {
                Watermark mark = newest(snapshots, snapshot -> reached(done, snapshot, source))
                        .map(Snapshot::cleared)
                        .filter(later -> Watermark.ORDER.compare(later, markOf(source)) > 0)
                        .orElse(markOf(source));
                next.put(source, withinBacklog(source, done.getOrDefault(source, 0L), mark));
            }
        }
        marks = next;
        if (ends.size() == marks.size()) {
            // There is no repartition topic, so each task has only its own partition of the input to wait for.
            marks.forEach((source, mark) -> published.put(
                    source.partition(), new Watermarks(forEngine(source), Map.of(forEngine(source), mark), cleared)));
        }
        if (!marks.isEmpty()) {
            add(claims, new Claim(marks, now));
        }
        ends.keySet().stream()
                .filter(partition -> partition.topic().equals(repartition))
                .forEach(partition -> newest(claims, claim -> reached(done, claim.snapshot, partition))
                        .ifPresent(claim -> published.put(
                                partition.partition(),
                                new Watermarks(forEngine(partition), forEngine(claim.marks), claim.snapshot.cleared))));
    }

    static SourcePartition forEngine(TopicPartition partition) {
        return new SourcePartition(partition.topic(), partition.partition());
    }

    private static <T> Map<SourcePartition, T> forEngine(Map<TopicPartition, T> values) {
        return values.entrySet().stream()
                .collect(Collectors.toMap(entry -> forEngine(entry.getKey()), Map.Entry::getValue));
    }

    private Watermark markOf(TopicPartition source) {
        return marks.getOrDefault(source, Watermark.NONE);
    }

    /** A partition that has not got through the backlog still clears those of its ticks that are earlier than all that it has left. */
    private Watermark withinBacklog(TopicPartition source, long done, Watermark mark) {
        if (ahead == null) {
            return mark;
        }
        Watermark whole = ahead.backlog().cleared;
        OptionalLong earliest = ahead.earliestFrom(source, done);
        return earliest.isPresent() && Watermark.ORDER.compare(mark, whole) < 0
                ? new Watermark(whole.serial(), whole.ends(), earliest.getAsLong())
                : mark;
    }

    /** The backlog that holds the merge up, if it is large and its times are not known yet. {@code done} is as at the last look. */
    Optional<Backlog> backlog(Map<TopicPartition, Long> done) {
        Watermark slowest = marks.values().stream().min(Watermark.ORDER).orElse(cleared);
        if (ahead != null
                && slowest.serial() <= ahead.backlog().cleared.serial()
                && slowest.before() < Long.MAX_VALUE) {
            return Optional.empty();
        }
        return snapshots.stream()
                .filter(snapshot -> snapshot.cleared.serial() > slowest.serial()
                        && snapshot.ends.keySet().containsAll(marks.keySet()))
                .findFirst()
                .map(snapshot -> new Backlog(
                        marks.keySet().stream()
                                .filter(source -> !reached(done, snapshot, source))
                                .collect(Collectors.toMap(source -> source, source -> done.getOrDefault(source, 0L))),
                        snapshot.ends,
                        snapshot.cleared))
                .filter(found ->
                        found.starts.keySet().stream().mapToLong(found::length).sum() > BACKLOG_RECORDS);
    }

    /** Uses a backlog's times from the next look on. */
    void learn(BacklogTimes times) {
        ahead = times;
    }

    private static boolean reached(Map<TopicPartition, Long> done, Snapshot snapshot, TopicPartition partition) {
        return done.getOrDefault(partition, 0L) >= snapshot.ends.getOrDefault(partition, Long.MAX_VALUE);
    }

    private static <T> Optional<T> newest(List<T> history, Predicate<T> test) {
        for (int i = history.size() - 1; i >= 0; i--) {
            if (test.test(history.get(i))) {
                return Optional.of(history.get(i));
            }
        }
        return Optional.empty();
    }

    private static <T> void add(List<T> history, T latest) {
        if (history.size() == MAX_HISTORY) {
            for (int i = history.size() - 2; i > 0; i -= 2) {
                history.remove(i);
            }
        }
        history.add(latest);
    }
}
