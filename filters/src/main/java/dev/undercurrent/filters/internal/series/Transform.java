package dev.undercurrent.filters.internal.series;

import dev.undercurrent.filters.internal.io.settings.Key;
import org.jspecify.annotations.Nullable;

/** What is done to a tick's value before the model sees it. */
public enum Transform {
    NONE(false, false),
    LOG(true, false),
    DIFFERENCE(false, true),
    LOG_RETURN(true, true),
    /** A counter's increase. {@link Observations} divides it by the gap. */
    RATE(false, true),
    /** Degrees, which the {@link Tracker} unwraps. */
    ANGLE(false, false);

    public static final Key<Transform> KEY = new Key<>("transform", (rule, key) -> rule.choice(key, NONE));

    private static final double SIMULATED_START = 100;

    private final boolean logarithmic;
    private final boolean differencing;

    Transform(boolean logarithmic, boolean differencing) {
        this.logarithmic = logarithmic;
        this.differencing = differencing;
    }

    public boolean logarithmic() {
        return logarithmic;
    }

    boolean differencing() {
        return differencing;
    }

    boolean takes(double value) {
        return !logarithmic || value > 0;
    }

    /** The observation for a value that follows {@code base}; NaN if one that it needs is missing. */
    double apply(double value, double base) {
        if (logarithmic) {
            return differencing ? logRatio(value, base) : StrictMath.log(value);
        }
        if (this == RATE && value < base) {
            // The counter has restarted, and what it counted before that is unknown.
            return Double.NaN;
        }
        return differencing ? value - base : value;
    }

    private static double logRatio(double value, double base) {
        double change = (value - base) / base;
        return Math.abs(change) < 0.5 ? StrictMath.log1p(change) : StrictMath.log(value) - StrictMath.log(base);
    }

    /** The values that give these observations after {@code previous}, which is null at the start. */
    public double[] invert(double[] observations, double @Nullable [] previous) {
        double[] values = new double[observations.length];
        for (int c = 0; c < values.length; c++) {
            double plain = logarithmic ? StrictMath.exp(observations[c]) : observations[c];
            if (!differencing) {
                values[c] = plain;
            } else if (previous == null) {
                values[c] = SIMULATED_START;
            } else {
                values[c] =
                        logarithmic ? previous[c] * plain : previous[c] + (this == RATE ? Math.max(0, plain) : plain);
            }
        }
        return values;
    }
}
