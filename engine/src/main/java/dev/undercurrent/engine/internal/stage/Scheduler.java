package dev.undercurrent.engine.internal.stage;

import java.time.Duration;
import java.util.function.BooleanSupplier;

/** The driver's wall clock and timers, for one task. Timers run on the thread that feeds the task, between two inputs. */
public interface Scheduler {
    /** What a timer does. It asks {@code hasTime} between two pieces of work, and leaves the rest for its next turn. */
    @FunctionalInterface
    interface Work {
        void run(long now, BooleanSupplier hasTime);
    }

    /** A timer that has been set. */
    @FunctionalInterface
    interface Timer {
        void cancel();
    }

    /** The time in epoch milliseconds. */
    long now();

    /** Sets a timer that repeats. Its name tells it from the task's other timers. */
    Timer every(String name, Duration period, Work work);

    /** Says that a timer's results wait for a commit. */
    default void commitSoon() {}
}
