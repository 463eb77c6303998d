package dev.undercurrent.engine.internal.order;

import static java.util.Objects.requireNonNull;

import dev.undercurrent.engine.internal.store.StoredRecords;
import dev.undercurrent.serdes.internal.state.Envelope;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The series of one task whose ticks wait to be merged, and which of them may be able to release some.
 *
 * <p>A series that cannot is put to sleep, in an index of what its earliest tick waits for: a watermark that passes the tick's offset, or one
 * that passes its time. When a watermark moves, only the series in the range that it has passed are woken. So the work follows the ticks
 * that can be released, however many wait.
 */
final class ReleaseQueue {
    /**
     * The earliest tick of one queue, or of all a series' queues.
     *
     * @param offset its offset in the repartition topic
     * @param millis its time, as {@link Watermark#millis} gives it
     */
    record Earliest(String series, SourcePartition source, long inputOffset, long offset, long millis) {
        static Earliest of(PartitionQueue queue, PartitionQueue.Head head) {
            return new Earliest(
                    queue.series(), queue.source, head.inputOffset(), head.offset(), Watermark.millis(head.time()));
        }

        /** Sorts before every tick with this offset in the input, and before every tick with this time. */
        private static Earliest at(long offsetOrMillis) {
            return new Earliest("", NOWHERE, offsetOrMillis, 0, offsetOrMillis);
        }

        /** The second test serves a tick from a topic that is no longer read, or that has been created again. */
        private boolean isIn(Watermark mark, SourcePartition repartition) {
            return mark.has(source, inputOffset) || mark.has(repartition, offset);
        }

        boolean isClearedBy(Watermark mark, SourcePartition repartition) {
            return millis < mark.before() && isIn(mark, repartition);
        }
    }

    private record Move(Watermark from, Watermark to) {}

    private static final SourcePartition NOWHERE = new SourcePartition("", 0);

    private static final Comparator<Earliest> BY_OFFSET =
            Comparator.comparingLong(Earliest::inputOffset).thenComparing(Earliest::series);

    private static final Comparator<Earliest> BY_TIME =
            Comparator.comparingLong(Earliest::millis).thenComparing(Earliest::series);

    private final Map<String, WaitingSeries> waiting = new HashMap<>();

    /** The series that are awake, in the order in which they are next looked at. */
    private final Set<WaitingSeries> awake = new LinkedHashSet<>();

    private final Map<SourcePartition, NavigableSet<Earliest>> asleepByOffset = new HashMap<>();
    private final NavigableSet<Earliest> asleepByTime = new TreeSet<>(BY_TIME);

    /** One object for each input partition, which all its queues share. */
    private final Map<SourcePartition, SourcePartition> sources = new HashMap<>();

    /** The watermarks under which the sleeping series can release nothing. */
    private @Nullable Watermarks known;

    int size() {
        return waiting.size();
    }

    /** Whether no series can release a tick until a watermark moves. */
    boolean isAsleep() {
        return awake.isEmpty();
    }

    boolean has(String series) {
        return !waiting.isEmpty() && waiting.containsKey(series);
    }

    /**
     * The queue of a series for an input partition. A new one wakes the series, as it now waits for one partition less.
     *
     * @param head the tick that is about to be added, or null for a queue that was found in the store
     */
    PartitionQueue queue(String series, SourcePartition source, PartitionQueue.@Nullable Head head) {
        WaitingSeries queues = waiting.computeIfAbsent(series, WaitingSeries::new);
        PartitionQueue queue = queues.find(source);
        if (queue != null) {
            return queue;
        }
        boolean only = queues.isEmpty();
        queue = queues.open(sources.computeIfAbsent(source, same -> same));
        Earliest before = queues.earliest;
        if (awake.add(queues)
                && before != null
                && !asleepByOffset(before.source).remove(before)) {
            asleepByTime.remove(before);
        }
        Earliest added = head == null ? null : Earliest.of(queue, head);
        if (only || added == null || (before != null && added.millis < before.millis)) {
            queues.earliest = added;
        }
        return queue;
    }

    private NavigableSet<Earliest> asleepByOffset(SourcePartition source) {
        return asleepByOffset.computeIfAbsent(source, any -> new TreeSet<>(BY_OFFSET));
    }

    /** Gives {@code next} the ticks that the watermarks have cleared, with their series' names, for as long as there is time. */
    void release(
            Watermarks watermarks, StoredRecords records, BooleanSupplier hasTime, BiConsumer<String, Envelope> next) {
        follow(watermarks);
        while (!awake.isEmpty() && hasTime.getAsBoolean()) {
            WaitingSeries queues = awake.iterator().next();
            awake.remove(queues);
            if (!sleeps(queues, watermarks)) {
                queues.release(watermarks, records, hasTime, tick -> next.accept(queues.series, tick));
                if (queues.isEmpty()) {
                    waiting.remove(queues.series);
                } else if (!sleeps(queues, watermarks)) {
                    // Its time ran out. It goes last, so that every series gets a turn.
                    awake.add(queues);
                }
            }
        }
    }

    /** Puts the series to sleep if its earliest tick has to wait, which takes no look at the store. */
    private boolean sleeps(WaitingSeries queues, Watermarks watermarks) {
        Earliest earliest = queues.earliest;
        Watermark mark = queues.oldestMark(watermarks);
        if (earliest == null || earliest.isClearedBy(mark, watermarks.partition())) {
            return false;
        }
        (earliest.isIn(mark, watermarks.partition()) ? asleepByTime : asleepByOffset(earliest.source)).add(earliest);
        return true;
    }

    /** Wakes the series whose earliest ticks some watermark has passed since the last call. */
    private void follow(Watermarks now) {
        Watermarks before = known;
        known = now;
        if (before == null || before.equals(now)) {
            return;
        }
        Set<Move> moves = new HashSet<>(List.of(new Move(before.latest(), now.latest())));
        Stream.concat(before.marks().keySet().stream(), now.marks().keySet().stream())
                .forEach(source -> moves.add(new Move(
                        before.marks().getOrDefault(source, before.latest()),
                        now.marks().getOrDefault(source, now.latest()))));
        for (Move move : moves) {
            wake(asleepByTime, move.from.before(), move.to.before());
            asleepByOffset.forEach((source, asleep) -> wake(asleep, move.from.end(source), move.to.end(source)));
        }
        // No watermark will pass the offsets of a topic that is gone or was created again. They sort last.
        asleepByOffset.forEach((source, asleep) -> {
            while (!asleep.isEmpty()
                    && !now.latest().has(source, asleep.last().inputOffset)
                    && now.latest().has(now.partition(), asleep.last().offset)) {
                wake(requireNonNull(asleep.pollLast()));
            }
        });
    }

    private void wake(NavigableSet<Earliest> asleep, long from, long to) {
        if (from < to) {
            Set<Earliest> passed = asleep.subSet(Earliest.at(from), Earliest.at(to));
            passed.forEach(this::wake);
            passed.clear();
        }
    }

    private void wake(Earliest tick) {
        awake.add(requireNonNull(waiting.get(tick.series)));
    }
}
