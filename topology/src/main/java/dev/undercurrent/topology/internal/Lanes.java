package dev.undercurrent.topology.internal;

import dev.undercurrent.serdes.internal.state.WaitingTick;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** The waiting ticks of one series, in a lane for each input partition, which it merges by time. */
final class Lanes {
    private record Turn(Lane lane, Lane.Head head) {}

    private static final Lane[] NONE = {};

    final String series;

    /** An array and not a map, because a backlog can leave every series of an instance waiting at once. */
    private Lane[] lanes = NONE;

    /** The earliest of its ticks, or null if only the store can say which that is. */
    ReleaseQueue.@Nullable Earliest earliest;

    Lanes(String series) {
        this.series = series;
    }

    /** The lane of an input partition, or null if no tick from there waits. */
    @Nullable
    Lane find(TopicPartition source) {
        for (Lane lane : lanes) {
            if (lane.source.equals(source)) {
                return lane;
            }
        }
        return null;
    }

    Lane open(TopicPartition source) {
        Lane lane = new Lane(series, source);
        lanes = Arrays.copyOf(lanes, lanes.length + 1);
        lanes[lanes.length - 1] = lane;
        return lane;
    }

    boolean isEmpty() {
        return lanes.length == 0;
    }

    /** Gives ticks in order of time, for as long as no earlier one can still come and there is time. */
    void release(Horizon.Clearance clearance, Records records, BooleanSupplier hasTime, Consumer<WaitingTick> next) {
        Queue<Turn> turns = new PriorityQueue<>(lanes.length, Comparator.comparing(Turn::head, Lane.Head.ORDER));
        for (Lane lane : lanes) {
            requeue(lane, records, turns);
        }
        Horizon.Mark mark = oldestMark(clearance);
        while (hasTime.getAsBoolean() && anyCleared(turns, mark, clearance.partition())) {
            // The copies of a request to reset come after every tick that was before any of them, and then together.
            List<Turn> due = turns.element().head.isReset() ? List.copyOf(turns) : List.of(turns.element());
            int before = lanes.length;
            for (Turn turn : due) {
                turns.remove(turn);
                next.accept(turn.lane.take(records));
                requeue(turn.lane, records, turns);
            }
            mark = lanes.length == before ? mark : oldestMark(clearance);
        }
        for (Lane lane : lanes) {
            lane.save(records);
        }
        Turn first = turns.peek();
        earliest = first == null ? null : ReleaseQueue.Earliest.of(first.lane, first.head);
    }

    private void requeue(Lane lane, Records records, Queue<Turn> turns) {
        Lane.Head head = lane.head(records);
        if (head != null) {
            turns.add(new Turn(lane, head));
            return;
        }
        Lane[] others = Arrays.copyOf(lanes, lanes.length - 1);
        for (int i = 0; i < others.length; i++) {
            if (others[i].equals(lane)) {
                others[i] = lanes[others.length];
            }
        }
        lanes = others;
    }

    /** A partition with a tick waiting has nothing earlier to send, so only the others can hold the series back. */
    Horizon.Mark oldestMark(Horizon.Clearance clearance) {
        Horizon.Mark oldest = clearance.latest();
        for (Map.Entry<TopicPartition, Horizon.Mark> source : clearance.marks().entrySet()) {
            if (Horizon.Mark.ORDER.compare(source.getValue(), oldest) < 0 && find(source.getKey()) == null) {
                oldest = source.getValue();
            }
        }
        return oldest;
    }

    /** If all that is earlier than some waiting tick has come, so has all that is earlier than the first. */
    private static boolean anyCleared(Queue<Turn> turns, Horizon.Mark mark, TopicPartition shuffled) {
        for (Turn turn : turns) {
            if (ReleaseQueue.Earliest.of(turn.lane, turn.head).isClearedBy(mark, shuffled)) {
                return true;
            }
        }
        return false;
    }
}
