package dev.undercurrent.filters.internal.fit;

import dev.undercurrent.filters.Progress;
import java.util.Locale;

/** Tells how the climbs of one fit are getting on. Nobody can know how many it will take, so each is a round of its own. */
final class FitProgress {
    private static final String TASK = "Fitting";

    /** The iterations that a climb usually takes. One on a simulated likelihood needs fewer, as it stops within the noise. */
    private static final int USUAL_EXACT_ITERATIONS = 6;

    private static final int USUAL_SIMULATED_ITERATIONS = 3;

    private final Progress progress;
    private int climbs;

    FitProgress(Progress progress) {
        this.progress = progress;
    }

    /** Begins a climb. {@code offset} turns its heights into log-likelihoods of the data as they came. */
    Maximizer.Listener climb(double offset, boolean exact) {
        if (climbs > 0) {
            end();
        }
        int round = ++climbs;
        int usual = exact ? USUAL_EXACT_ITERATIONS : USUAL_SIMULATED_ITERATIONS;
        return (iteration, value) -> {
            progress.describe(String.format(
                    Locale.ROOT, "round %d, step %d, log-likelihood %.1f", round, iteration + 1, value + offset));
            progress.report(TASK, 100L * iteration / Math.max(usual, iteration + 1), 100);
        };
    }

    void end() {
        progress.report(TASK, 100, 100);
    }
}
