package dev.undercurrent.filters.internal.fit;

import dev.undercurrent.filters.Tick;
import dev.undercurrent.filters.internal.series.History;
import java.util.List;

/**
 * The observations that a likelihood is computed from: those of some series after the transform, with some left out.
 *
 * @param leftOut the ticks that were left out as wild or as outliers
 */
record Sample(List<Stretch> stretches, List<Span> leftOut) {
    /**
     * Ticks that one filter takes from its prior on.
     *
     * @param first the index of the first of them in the history
     * @param ticks they hold observations, and no values where there is none to use
     */
    record Stretch(History history, int first, List<Tick> ticks) {}

    /** Each stretch's observations, which are empty where there is none. */
    List<List<double[]>> observations() {
        return stretches.stream()
                .map(stretch -> stretch.ticks.stream().map(Tick::values).toList())
                .toList();
    }

    long count() {
        return stretches.stream()
                .flatMap(stretch -> stretch.ticks.stream())
                .filter(tick -> tick.size() > 0)
                .count();
    }
}
