package dev.undercurrent.topology.internal.pacing;

import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;

/** Short pieces of work that other threads ask of one stream thread, as only that thread may touch its tasks. Any thread may ask. */
public final class Errands {
    /** After its errands a thread takes no more for this many times as long as they took, so ticks keep nine tenths of its time. */
    private static final int REST_FACTOR = 9;

    private final Queue<FutureTask<?>> waiting = new ConcurrentLinkedQueue<>();
    private long restsUntil = System.nanoTime();

    /** Asks for some work. A caller that stops waiting must cancel it. */
    public <T> Future<T> ask(Callable<T> work) {
        // A thread that is stuck takes none, so those that were given up would pile up.
        waiting.removeIf(Future::isCancelled);
        FutureTask<T> errand = new FutureTask<>(work);
        waiting.add(errand);
        return errand;
    }

    /** Runs those that wait now. The stream thread calls it before each poll, when none of its tasks is in the middle of a record. */
    public void run() {
        long start = System.nanoTime();
        if (waiting.isEmpty() || start - restsUntil < 0) {
            return;
        }
        for (int left = waiting.size(); left > 0; left--) {
            Optional.ofNullable(waiting.poll()).ifPresent(FutureTask::run);
        }
        long end = System.nanoTime();
        restsUntil = end + REST_FACTOR * (end - start);
    }
}
