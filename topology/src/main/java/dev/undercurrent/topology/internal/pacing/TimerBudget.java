package dev.undercurrent.topology.internal.pacing;

import java.time.Duration;
import java.util.HashSet;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/**
 * The time that one stream thread may spend on timed work, such as expiry, before it next commits. All of its tasks share it, as they share a transaction.
 *
 * <p>Streams runs each timer at most once between two chances to commit. So a timer that calls for a second time marks a new round.
 */
public final class TimerBudget {
    private static final long NANOS = Duration.ofSeconds(1).toNanos();

    private final Set<String> served = new HashSet<>();
    private long spent;
    private boolean cutShort;

    /** Runs a timer's work, unless the round's time is up. The work asks its argument whether there is time for more. */
    public void run(String timer, Consumer<BooleanSupplier> work) {
        if (!served.add(timer)) {
            served.clear();
            served.add(timer);
            spent = 0;
        }
        if (spent < NANOS) {
            long start = System.nanoTime();
            work.accept(() -> spent + (System.nanoTime() - start) < NANOS);
            spent += System.nanoTime() - start;
        }
        cutShort |= spent >= NANOS;
    }

    /** Whether time has run out since the last call, so that work is waiting and the thread should not wait for input. */
    public boolean takeCutShort() {
        boolean was = cutShort;
        cutShort = false;
        return was;
    }
}
