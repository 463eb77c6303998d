package dev.undercurrent.filters.internal.filter.autolevel;

import dev.undercurrent.filters.Marginal;
import dev.undercurrent.filters.internal.filter.estimate.Report;
import dev.undercurrent.filters.internal.filter.summary.PredictedValue;
import dev.undercurrent.filters.internal.math.Elementary;
import dev.undercurrent.filters.internal.math.Normal;
import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.model.Bounds;
import dev.undercurrent.filters.internal.model.Step;
import java.util.Optional;
import java.util.function.Predicate;

/**
 * The distribution of a value to come: learned errors, scaled and placed around a mean. What lies beyond a bound is put on it.
 *
 * @param least the rounding of the readings, within which even the exact predictions of a steady series say nothing
 */
record Prediction(double mean, double scale, ErrorHistogram errors, double least, Bounds bounds)
        implements PredictedValue.Law {
    private static final double INTERVAL_TAIL = 0.025;

    double sd() {
        return Math.max(scale * errors.sd(), least);
    }

    double score(double value) {
        return (value - mean) / scale;
    }

    Marginal marginal() {
        return Limits.confine(
                Report.marginal(
                        mean,
                        sd(),
                        mean + Math.min(scale * errors.quantile(INTERVAL_TAIL, 1), -least),
                        mean + Math.max(scale * errors.quantile(INTERVAL_TAIL, -1), least)),
                bounds);
    }

    PredictedValue value() {
        return new PredictedValue(this, Optional.empty(), marginal());
    }

    @Override
    public double tail(double value, int side) {
        if (value < bounds.low() || value >= bounds.high()) {
            return (value < bounds.low()) == (side > 0) ? 0 : 1;
        }
        return errors.tail(ErrorHistogram.place(score(value)), side);
    }

    @Override
    public double confine(double quantile) {
        return bounds.confine(quantile);
    }

    /** Reports how probable a step's value was, and returns whether the gate lets it through. {@code tied} says that values are rounded. */
    boolean judge(Step step, boolean tied, Predicate<Report> gate, Report report) {
        double score = score(step.observed()[0]);
        double place = ErrorHistogram.place(score);
        int side = score < 0 ? 1 : -1;
        double tail = errors.tail(place, side);
        report.logPredictive = errors.logDensity(place) - Elementary.log(scale);
        // The gate's threshold is in standard deviations, and the learned tails are too heavy ever to reach it.
        report.tail = Normal.cdf(-Math.abs(score) / errors.sd());
        boolean passes = gate.test(report);
        report.tail = Math.min(tail, 1 - tail);
        if (tied) {
            // Rounded values tie, so their PIT is uniform only if each takes a random share of its own probability.
            Rng random = new Rng(step.seed(), Rng.Purpose.PREDICTION);
            tail = errors.tail(ErrorHistogram.withinBin(place, random.uniform()), side);
        }
        report.pit = new double[] {score < 0 ? tail : 1 - tail};
        return passes;
    }
}
