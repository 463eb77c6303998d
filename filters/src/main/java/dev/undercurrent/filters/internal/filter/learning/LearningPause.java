package dev.undercurrent.filters.internal.filter.learning;

import dev.undercurrent.filters.internal.filter.estimate.Report;
import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import dev.undercurrent.filters.internal.math.Normal;
import dev.undercurrent.filters.internal.model.Model;
import dev.undercurrent.filters.internal.model.Step;
import java.util.Arrays;

/**
 * Decides which ticks a learner learns from. One spike would spoil its averages for thousands of ticks, and so would the time that
 * the filter takes to come back from it. So a surprise after a calm stretch pauses the learning. Surprises that go on mean that the
 * parameters are wrong, so the pause has a limit, and no other starts before the next calm stretch.
 */
final class LearningPause {
    private static final String SECTION = "pause";
    private static final double SURPRISING_TAIL = Normal.cdf(-5);

    /** A calm stretch is this many ticks in a row, each within three standard deviations of its prediction. */
    private static final int CALM_TICKS = 10;

    private static final double CALM_TAIL = Normal.cdf(-3);

    /** Long enough for a lost filter to have started afresh. */
    private static final int LONGEST_PAUSE = 40;

    /** A value that has come this many times more in a row is a stuck sensor or a halted market, and would drive the noise to zero. */
    private static final int REPEATS_WHEN_STUCK = 5;

    private int calmInARow = CALM_TICKS;
    private int pauseLeft;
    private int repeats;

    /** Takes note of a step, and says whether to learn from it. */
    boolean admits(Model model, Step step, Report report) {
        if (step.observation() != null) {
            boolean counts = model.observesCounts();
            repeats = !counts && Arrays.equals(step.observation(), step.previous())
                    ? Math.min(repeats + 1, REPEATS_WHEN_STUCK)
                    : 0;
            boolean starts = report.tail < SURPRISING_TAIL && calmInARow == CALM_TICKS;
            calmInARow = report.tail < CALM_TAIL ? 0 : Math.min(calmInARow + 1, CALM_TICKS);
            pauseLeft = starts ? LONGEST_PAUSE : calmInARow == CALM_TICKS ? 0 : Math.max(0, pauseLeft - 1);
        }
        return pauseLeft == 0 && repeats < REPEATS_WHEN_STUCK;
    }

    void write(StateWriter out) {
        out.section(SECTION, body -> {
            body.int32(calmInARow);
            body.int32(pauseLeft);
            body.int32(repeats);
        });
    }

    void read(StateReader in) {
        in.section(SECTION, body -> {
            calmInARow = body.int32();
            pauseLeft = body.int32();
            repeats = body.int32();
        });
    }
}
