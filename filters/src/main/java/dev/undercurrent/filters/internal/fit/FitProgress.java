package dev.undercurrent.filters.internal.fit;

import dev.undercurrent.filters.Progress;
import java.util.Locale;

/** Tells how the climbs of one fit are getting on. */
final class FitProgress {
    private static final String TASK = "Fitting";

    private final Progress progress;
    private int climbs;

    FitProgress(Progress progress) {
        this.progress = progress;
    }

    /** Begins a climb. {@code offset} turns its heights into log-likelihoods of the data as they came. */
    Maximizer.Listener climb(double offset) {
        int climb = ++climbs;
        return (iteration, value) -> {
            progress.describe(String.format(
                    Locale.ROOT, "climb %d, step %d, log-likelihood %.1f", climb, iteration + 1, value + offset));
            // A climb has no known end, so each iteration closes a fixed share of what is left.
            progress.report(TASK, Math.round(99 * (1 - StrictMath.pow(0.8, iteration))), 100);
        };
    }

    void end() {
        progress.report(TASK, 100, 100);
    }
}
