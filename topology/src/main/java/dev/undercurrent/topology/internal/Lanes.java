package dev.undercurrent.topology.internal;

import dev.undercurrent.serdes.internal.state.WaitingTick;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.apache.kafka.common.TopicPartition;

/** The waiting ticks of one series, in a lane for each input partition, which it merges by time. */
final class Lanes {
    private record Turn(Lane lane, Lane.Head head) {}

    private final Map<TopicPartition, Lane> lanes = new HashMap<>(4);

    Lane lane(Lane fresh) {
        return lanes.computeIfAbsent(fresh.source, source -> fresh);
    }

    boolean isEmpty() {
        return lanes.isEmpty();
    }

    /** Gives ticks in order of time, for as long as no earlier one can still come and there is time. */
    void release(Horizon.Clearance clearance, Records records, BooleanSupplier hasTime, Consumer<WaitingTick> next) {
        Queue<Turn> turns = new PriorityQueue<>(Comparator.comparing(Turn::head, Lane.Head.ORDER));
        List.copyOf(lanes.values()).forEach(lane -> requeue(lane, records, turns));
        Horizon.Mark mark = oldestMark(clearance);
        while (hasTime.getAsBoolean() && anyCleared(turns, mark, clearance.partition())) {
            // The copies of a request to reset come after every tick that was before any of them, and then together.
            List<Turn> due = turns.element().head.isReset() ? List.copyOf(turns) : List.of(turns.element());
            int before = lanes.size();
            for (Turn turn : due) {
                turns.remove(turn);
                if (turn.lane.load(records)) {
                    next.accept(turn.lane.take(records));
                }
                requeue(turn.lane, records, turns);
            }
            mark = lanes.size() == before ? mark : oldestMark(clearance);
        }
        lanes.values().forEach(lane -> lane.save(records));
    }

    private void requeue(Lane lane, Records records, Queue<Turn> turns) {
        Lane.Head head = lane.head(records);
        if (head == null) {
            lanes.remove(lane.source);
        } else {
            turns.add(new Turn(lane, head));
        }
    }

    /** A partition with a tick waiting has nothing earlier to send, so only the others can hold the series back. */
    private Horizon.Mark oldestMark(Horizon.Clearance clearance) {
        Horizon.Mark oldest = clearance.latest();
        for (Map.Entry<TopicPartition, Horizon.Mark> source : clearance.marks().entrySet()) {
            if (source.getValue().serial() < oldest.serial() && !lanes.containsKey(source.getKey())) {
                oldest = source.getValue();
            }
        }
        return oldest;
    }

    /** If all that is earlier than some waiting tick has come, so has all that is earlier than the first. */
    private static boolean anyCleared(Queue<Turn> turns, Horizon.Mark mark, TopicPartition shuffled) {
        for (Turn turn : turns) {
            // The second test serves a tick from a topic that is no longer read.
            if (mark.has(turn.lane.source, turn.head.inputOffset()) || mark.has(shuffled, turn.head.offset())) {
                return true;
            }
        }
        return false;
    }
}
