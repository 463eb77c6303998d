package dev.undercurrent.topology.internal.pacing;

import java.time.Duration;
import java.util.function.LongSupplier;
import org.apache.kafka.streams.processor.Cancellable;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.ProcessingContext;
import org.jspecify.annotations.Nullable;

/**
 * Lets one stream thread commit promptly while it keeps up, and seldom while it works off a backlog. Each commit waits for the broker, which
 * costs a busy thread up to a fifth of its time, and ticks that are already seconds late gain little from it.
 *
 * <p>Streams has one fixed interval. So it is given the long one, and the thread asks for the commits in between.
 */
public final class CommitPace {
    /** The Streams property that is set if the thread is to ask. */
    public static final String ADAPTS = "undercurrent.commit.adapts";

    /** What Streams would take for exactly-once processing. */
    static final long PROMPT_MILLIS = 100;

    public static final long SELDOM_MILLIS = 1000;

    private boolean prompt;
    private long dueAt;

    /** Asks for the commit if no more work comes that would. */
    private @Nullable Cancellable reminder;

    private long lookedAt;
    private long takenSince;
    private boolean wasBehind;

    /**
     * Notes a poll. The thread has a backlog if, at two looks in a row, more records wait than it has taken since the look before. So a short
     * burst is none. A thread that is never told of its polls leaves all commits to Streams.
     */
    public void polled(int records, LongSupplier waiting, long now) {
        takenSince += records;
        // A clock that was set back must not stop the looks.
        if (Math.abs(now - lookedAt) >= SELDOM_MILLIS) {
            boolean behind = waiting.getAsLong() > takenSince;
            prompt = !(behind && wasBehind);
            wasBehind = behind;
            takenSince = 0;
            lookedAt = now;
        }
    }

    /** Notes that a task is doing work whose results wait for a commit. */
    public void working(ProcessingContext task) {
        if (!prompt) {
            return;
        }
        long wait = dueAt - task.currentSystemTimeMs();
        if (wait <= 0) {
            task.commit();
        } else if (reminder == null) {
            reminder = task.schedule(
                    Duration.ofMillis(Math.min(wait, PROMPT_MILLIS)), PunctuationType.WALL_CLOCK_TIME, now -> {
                        cancelReminder();
                        task.commit();
                    });
        }
    }

    /** The interval starts when a commit ends, so a slow broker still leaves time for work. */
    public void committed(long now) {
        dueAt = now + PROMPT_MILLIS;
        cancelReminder();
    }

    private void cancelReminder() {
        if (reminder != null) {
            reminder.cancel();
            reminder = null;
        }
    }
}
