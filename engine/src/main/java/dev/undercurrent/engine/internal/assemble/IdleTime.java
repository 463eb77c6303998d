package dev.undercurrent.engine.internal.assemble;

import dev.undercurrent.engine.internal.stage.InputProgress;
import java.time.Duration;
import java.util.OptionalLong;

/**
 * Says up to when a task's series may be taken to have been idle. That is only ever while the input is caught up. After a long time in which it
 * was not, the wait starts again: the brokers may have been away, and the producers may be about to send what they have held.
 */
final class IdleTime {
    /** An input that is further behind than this is not caught up. It allows for a few commits and looks at the offsets. */
    private static final long MAX_LAG_MILLIS = Duration.ofSeconds(10).toMillis();

    private static final long NOT_BEHIND = Long.MAX_VALUE;

    private final InputProgress progress;

    /** When the timer ran, this time and the time before. A task cannot know what happened before it started. */
    private long turn = InputProgress.UNKNOWN;

    private long lastTurn = InputProgress.UNKNOWN;

    private boolean asked;
    private OptionalLong answer = OptionalLong.empty();

    private long behindSince = NOT_BEHIND;
    private long resumedAt = InputProgress.UNKNOWN;

    IdleTime(InputProgress progress) {
        this.progress = progress;
    }

    /** Starts a turn of the timer. */
    void startTurn(long now) {
        if (!asked) {
            behindSince = NOT_BEHIND;
        }
        asked = false;
        lastTurn = turn;
        turn = now;
    }

    /** The time up to which all input has been taken in, unless that is long ago. The input is asked at most once in a turn. */
    OptionalLong caughtUpTo() {
        if (!asked) {
            asked = true;
            answer = ask();
        }
        return answer;
    }

    private OptionalLong ask() {
        long upTo = progress.caughtUpTo(turn);
        if (turn - upTo > MAX_LAG_MILLIS) {
            behindSince = Math.min(behindSince, lastTurn);
            return OptionalLong.empty();
        }
        if (behindSince < turn - MAX_LAG_MILLIS) {
            resumedAt = turn;
        }
        behindSince = NOT_BEHIND;
        return OptionalLong.of(upTo);
    }

    /** The earliest time at which a series can have been idle for so long. */
    long earliestAfter(Duration idle) {
        return resumedAt == InputProgress.UNKNOWN ? resumedAt : resumedAt + idle.toMillis();
    }
}
