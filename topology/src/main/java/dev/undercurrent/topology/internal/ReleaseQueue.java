package dev.undercurrent.topology.internal;

import static java.util.Objects.requireNonNull;

import dev.undercurrent.serdes.internal.state.WaitingTick;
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
import org.apache.kafka.common.TopicPartition;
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
     * The earliest tick of one lane, or of all a series' lanes.
     *
     * @param offset its offset in the repartition topic
     * @param millis its time, as {@link Horizon.Mark#millis} gives it
     */
    record Earliest(String series, TopicPartition source, long inputOffset, long offset, long millis) {
        static Earliest of(Lane lane, Lane.Head head) {
            return new Earliest(
                    lane.series(), lane.source, head.inputOffset(), head.offset(), Horizon.Mark.millis(head.time()));
        }

        /** Sorts before every tick with this offset in the input, and before every tick with this time. */
        private static Earliest at(long offsetOrMillis) {
            return new Earliest("", NOWHERE, offsetOrMillis, 0, offsetOrMillis);
        }

        /** The second test serves a tick from a topic that is no longer read, or that has been created again. */
        private boolean isIn(Horizon.Mark mark, TopicPartition shuffled) {
            return mark.has(source, inputOffset) || mark.has(shuffled, offset);
        }

        boolean isClearedBy(Horizon.Mark mark, TopicPartition shuffled) {
            return millis < mark.before() && isIn(mark, shuffled);
        }
    }

    private record Move(Horizon.Mark from, Horizon.Mark to) {}

    private static final TopicPartition NOWHERE = new TopicPartition("", 0);

    private static final Comparator<Earliest> BY_OFFSET =
            Comparator.comparingLong(Earliest::inputOffset).thenComparing(Earliest::series);

    private static final Comparator<Earliest> BY_TIME =
            Comparator.comparingLong(Earliest::millis).thenComparing(Earliest::series);

    private final Map<String, Lanes> waiting = new HashMap<>();

    /** The series that are awake, in the order in which they are next looked at. */
    private final Set<Lanes> awake = new LinkedHashSet<>();

    private final Map<TopicPartition, NavigableSet<Earliest>> asleepByOffset = new HashMap<>();
    private final NavigableSet<Earliest> asleepByTime = new TreeSet<>(BY_TIME);

    /** One object for each input partition, which all its lanes share. */
    private final Map<TopicPartition, TopicPartition> sources = new HashMap<>();

    /** The watermarks under which the sleeping series can release nothing. */
    private Horizon.@Nullable Clearance known;

    int size() {
        return waiting.size();
    }

    boolean has(String series) {
        return !waiting.isEmpty() && waiting.containsKey(series);
    }

    /**
     * The lane of a series for an input partition. A new one wakes the series, as it now waits for one partition less.
     *
     * @param head the tick that is about to be added, or null for a lane that was found in the store
     */
    Lane lane(String series, TopicPartition source, Lane.@Nullable Head head) {
        Lanes lanes = waiting.computeIfAbsent(series, Lanes::new);
        Lane lane = lanes.find(source);
        if (lane != null) {
            return lane;
        }
        boolean only = lanes.isEmpty();
        lane = lanes.open(sources.computeIfAbsent(source, same -> same));
        Earliest before = lanes.earliest;
        if (awake.add(lanes) && before != null && !asleepByOffset(before.source).remove(before)) {
            asleepByTime.remove(before);
        }
        Earliest added = head == null ? null : Earliest.of(lane, head);
        if (only || added == null || (before != null && added.millis < before.millis)) {
            lanes.earliest = added;
        }
        return lane;
    }

    private NavigableSet<Earliest> asleepByOffset(TopicPartition source) {
        return asleepByOffset.computeIfAbsent(source, any -> new TreeSet<>(BY_OFFSET));
    }

    /** Gives {@code next} the ticks that the watermarks have cleared, with their series' names, for as long as there is time. */
    void release(
            Horizon.Clearance clearance,
            Records records,
            BooleanSupplier hasTime,
            BiConsumer<String, WaitingTick> next) {
        follow(clearance);
        while (!awake.isEmpty() && hasTime.getAsBoolean()) {
            Lanes lanes = awake.iterator().next();
            awake.remove(lanes);
            if (!sleeps(lanes, clearance)) {
                lanes.release(clearance, records, hasTime, tick -> next.accept(lanes.series, tick));
                if (lanes.isEmpty()) {
                    waiting.remove(lanes.series);
                } else if (!sleeps(lanes, clearance)) {
                    // Its time ran out. It goes last, so that every series gets a turn.
                    awake.add(lanes);
                }
            }
        }
    }

    /** Puts the series to sleep if its earliest tick has to wait, which takes no look at the store. */
    private boolean sleeps(Lanes lanes, Horizon.Clearance clearance) {
        Earliest earliest = lanes.earliest;
        Horizon.Mark mark = lanes.oldestMark(clearance);
        if (earliest == null || earliest.isClearedBy(mark, clearance.partition())) {
            return false;
        }
        (earliest.isIn(mark, clearance.partition()) ? asleepByTime : asleepByOffset(earliest.source)).add(earliest);
        return true;
    }

    /** Wakes the series whose earliest ticks some watermark has passed since the last call. */
    private void follow(Horizon.Clearance now) {
        Horizon.Clearance before = known;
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
