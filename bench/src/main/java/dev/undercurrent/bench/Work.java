package dev.undercurrent.bench;

import java.util.concurrent.Callable;

/** What a {@link Worker} does in a turn. */
interface Work {
    /** Works for about this long, and returns the cost. */
    double turn(int millis) throws Exception;

    /** Repeats a piece of work that takes so many ticks until the turn is over. The cost is the nanoseconds for a tick. */
    static Work repeating(int ticks, Callable<?> piece) {
        // The latest result is kept, so that the compiler cannot leave out the work.
        Object[] result = new Object[1];
        return millis -> {
            long start = System.nanoTime();
            long pieces = 0;
            do {
                // Reading the clock costs a tenth of the quickest step, so it is read ever more seldom.
                for (long end = pieces + 1 + pieces / 16; pieces < end; pieces++) {
                    result[0] = piece.call();
                }
            } while (System.nanoTime() - start < millis * 1e6);
            return (double) (System.nanoTime() - start) / pieces / ticks;
        };
    }
}
