package dev.undercurrent.filters.internal.filter.autolevel;

import dev.undercurrent.filters.internal.math.Elementary;
import java.util.Arrays;

/**
 * The bands of horizons at which forecasts are scored. Band b lies around ratio^b steps ahead. Fast series get a larger ratio, so that
 * their last band too lies days ahead, and their smoothers get longer memories to match.
 */
@SuppressWarnings("ImmutableEnumChecker") // Its arrays are never changed.
enum Horizons {
    MINUTES(3),
    TENS_OF_SECONDS(4),
    SECONDS(5);

    static final int BANDS = 9;

    /** At these gaps in seconds, the last band of the smaller ratio is about a week ahead. */
    private static final double LEAST_GAP_OF_MINUTES = 90;

    private static final double LEAST_GAP_OF_TENS = 9;

    private final double growth;
    private final double logRatio;
    private final double[] middles = new double[BANDS];
    private final double[] memories;

    Horizons(double ratio) {
        growth = Math.sqrt(ratio);
        logRatio = StrictMath.log(ratio);
        Arrays.setAll(middles, band -> StrictMath.pow(ratio, band));
        memories = Smoothers.memories(logRatio / StrictMath.log(3));
    }

    /** For a series whose usual gap is this many seconds, or NaN if it has no times. */
    static Horizons of(double gap) {
        return gap < LEAST_GAP_OF_TENS ? SECONDS : gap < LEAST_GAP_OF_MINUTES ? TENS_OF_SECONDS : MINUTES;
    }

    /** The factor by which the error of a random walk grows from one band to the next. */
    double growth() {
        return growth;
    }

    /** The steps ahead around which a band lies. */
    double middle(int band) {
        return middles[band];
    }

    /** The band of a horizon, with a fraction for one that lies between two middles. */
    double position(double steps) {
        return steps <= 1 ? 0 : Elementary.log(steps) / logRatio;
    }

    /** The memory of one of the {@link Smoothers}, in steps. */
    double memory(int smoother) {
        return memories[smoother];
    }
}
