package dev.undercurrent.engine.internal.order;

import dev.undercurrent.engine.internal.store.StoredRecords;
import dev.undercurrent.serdes.internal.state.Envelope;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The waiting ticks of one series, in a queue for each input partition, which it merges by time. */
final class WaitingSeries {
    private record Turn(PartitionQueue queue, PartitionQueue.Head head) {}

    private static final PartitionQueue[] NONE = {};

    final String series;

    /** An array and not a map, because a backlog can leave every series of an instance waiting at once. */
    private PartitionQueue[] queues = NONE;

    /** The earliest of its ticks, or null if only the store can say which that is. */
    ReleaseQueue.@Nullable Earliest earliest;

    WaitingSeries(String series) {
        this.series = series;
    }

    /** The queue of an input partition, or null if no tick from there waits. */
    @Nullable
    PartitionQueue find(SourcePartition source) {
        for (PartitionQueue queue : queues) {
            if (queue.source.equals(source)) {
                return queue;
            }
        }
        return null;
    }

    PartitionQueue open(SourcePartition source) {
        PartitionQueue queue = new PartitionQueue(series, source);
        queues = Arrays.copyOf(queues, queues.length + 1);
        queues[queues.length - 1] = queue;
        return queue;
    }

    boolean isEmpty() {
        return queues.length == 0;
    }

    /** Gives ticks in order of time, for as long as no earlier one can still come and there is time. */
    void release(Watermarks watermarks, StoredRecords records, BooleanSupplier hasTime, Consumer<Envelope> next) {
        Queue<Turn> turns =
                new PriorityQueue<>(queues.length, Comparator.comparing(Turn::head, PartitionQueue.Head.ORDER));
        for (PartitionQueue queue : queues) {
            requeue(queue, records, turns);
        }
        Watermark mark = oldestMark(watermarks);
        while (hasTime.getAsBoolean() && anyCleared(turns, mark, watermarks.partition())) {
            // The copies of a request to reset come after every tick that was before any of them, and then together.
            List<Turn> due = turns.element().head.isReset() ? List.copyOf(turns) : List.of(turns.element());
            int before = queues.length;
            for (Turn turn : due) {
                turns.remove(turn);
                next.accept(turn.queue.take(records));
                requeue(turn.queue, records, turns);
            }
            mark = queues.length == before ? mark : oldestMark(watermarks);
        }
        for (PartitionQueue queue : queues) {
            queue.save(records);
        }
        Turn first = turns.peek();
        earliest = first == null ? null : ReleaseQueue.Earliest.of(first.queue, first.head);
    }

    private void requeue(PartitionQueue queue, StoredRecords records, Queue<Turn> turns) {
        PartitionQueue.Head head = queue.head(records);
        if (head != null) {
            turns.add(new Turn(queue, head));
            return;
        }
        PartitionQueue[] others = Arrays.copyOf(queues, queues.length - 1);
        for (int i = 0; i < others.length; i++) {
            if (others[i].equals(queue)) {
                others[i] = queues[others.length];
            }
        }
        queues = others;
    }

    /** A partition with a tick waiting has nothing earlier to send, so only the others can hold the series back. */
    Watermark oldestMark(Watermarks watermarks) {
        Watermark oldest = watermarks.latest();
        for (Map.Entry<SourcePartition, Watermark> source : watermarks.marks().entrySet()) {
            if (Watermark.ORDER.compare(source.getValue(), oldest) < 0 && find(source.getKey()) == null) {
                oldest = source.getValue();
            }
        }
        return oldest;
    }

    /** If all that is earlier than some waiting tick has come, so has all that is earlier than the first. */
    private static boolean anyCleared(Queue<Turn> turns, Watermark mark, SourcePartition repartition) {
        for (Turn turn : turns) {
            if (ReleaseQueue.Earliest.of(turn.queue, turn.head).isClearedBy(mark, repartition)) {
                return true;
            }
        }
        return false;
    }
}
