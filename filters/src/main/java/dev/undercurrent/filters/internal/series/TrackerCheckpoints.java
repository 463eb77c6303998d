package dev.undercurrent.filters.internal.series;

import dev.undercurrent.filters.Tick;
import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import org.jspecify.annotations.Nullable;

/** Lets a running series take back ticks whose clock was wrong, by saving its {@link Tracker}'s state and going back to it. */
public record TrackerCheckpoints(Tracker tracker, FailureReporter failures) implements Checkpoints {
    /** No more blank steps than this are taken at once. It is the longest lag, so a smoother's window stays in step. */
    private static final int MOST_BLANKS = 1000;

    @Override
    public byte[] take() {
        return StateWriter.bytes(tracker::write);
    }

    /** The blank steps give no estimates, since the ticks that they stand for have had theirs. */
    @Override
    public void rewind(byte @Nullable [] checkpoint, long ticks, Tick blank) {
        if (checkpoint == null) {
            tracker.forget();
            return;
        }
        tracker.read(new StateReader(checkpoint));
        long blanks = Math.min(ticks, MOST_BLANKS);
        tracker.skip(ticks - blanks);
        for (long step = 0; step < blanks; step++) {
            tracker.stepHeld(blank, failures);
        }
    }
}
