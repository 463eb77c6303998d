package dev.undercurrent.filters.internal.series.events.anomaly;

import dev.undercurrent.filters.Marginal;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * One observed value, with what its filter knew before it came.
 *
 * @param patterns what each of the filter's guesses at the seasons adds to the level. The first guess is that nothing repeats, and
 *     one that the series does not show is NaN.
 * @param afterGap whether it ends a long gap, over which the level may well have moved far
 */
@SuppressWarnings("ArrayRecordComponent")
public record Reading(
        double value,
        Marginal expected,
        double[] patterns,
        @Nullable Instant time,
        boolean afterGap) {
    /** The error of the filter's prediction. */
    double error() {
        return value - expected.mean();
    }
}
