package dev.undercurrent.engine.internal.stage;

/** Tells a task how far it has got through its input, so that a series with no ticks can be told from one whose ticks are still to be read. */
@FunctionalInterface
public interface InputProgress {
    /** For a driver whose timers run only when it has read all that there is. */
    InputProgress CAUGHT_UP = now -> now;

    /** The answer of one that does not know. It is the start of 1970. */
    long UNKNOWN = 0;

    /** A time in epoch milliseconds such that all that had been sent by then has been taken in. A source may rest while nobody asks. */
    long caughtUpTo(long now);
}
