package dev.undercurrent.filters.internal.model.emission;

import dev.undercurrent.filters.internal.math.Elementary;
import dev.undercurrent.filters.internal.math.Normal;
import dev.undercurrent.filters.internal.math.Quadrature;
import dev.undercurrent.filters.internal.math.Sums;
import dev.undercurrent.filters.internal.model.linear.SignalNoise;
import org.hipparchus.special.Gamma;

/** A signal that is the log-rate of a Poisson count. */
public final class CountSignal implements SignalNoise {
    private static final Quadrature NORMAL = Quadrature.line(24);

    /** Log-rates are cut off here, far above that of the largest count. */
    private static final double MAX_LOG_RATE = 50;

    private static final int MAX_ITERATIONS = 100;

    /** By Gauss–Hermite quadrature around the posterior's mode. */
    @Override
    public Evidence weigh(double y, double mean, double variance) {
        double mode = mode(y, mean, variance);
        double rate = rate(mean + mode);
        double sd = Math.sqrt(variance / (1 + variance * rate));
        double[] standard = NORMAL.nodes()[0];
        double[] weights = new double[standard.length];
        for (int k = 0; k < weights.length; k++) {
            double step = sd * standard[k];
            // The log-posterior's fall from the mode, and that of the normal distribution which the nodes are for.
            double fall = rate * StrictMath.expm1(step) - y * step + step * (mode + step / 2) / variance;
            weights[k] = Elementary.log(NORMAL.weights()[k]) - fall + standard[k] * standard[k] / 2;
        }
        double atMode = y * (mean + mode) - rate - Gamma.logGamma(y + 1) - mode * mode / (2 * variance);
        double logDensity = atMode + Elementary.normalize(weights, weights) - 0.5 * Elementary.log(1 + variance * rate);
        double centre = Sums.dot(weights, standard);
        return Evidence.matching(
                logDensity, variance, mode + sd * centre, sd * sd * Sums.secondMoment(weights, standard, centre));
    }

    /** How far the posterior's mode lies from the prior's mean. From above it, Newton's method falls steadily onto it. */
    private static double mode(double y, double mean, double variance) {
        double shift = Math.max(Math.min(0, MAX_LOG_RATE - mean), Math.min(Elementary.log(y + 1) - mean, y * variance));
        for (int iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
            double rate = rate(mean + shift);
            double step = (variance * (y - rate) - shift) / (1 + variance * rate);
            shift += step;
            if (Math.abs(step) < 1e-9) {
                break;
            }
        }
        return shift;
    }

    private static double rate(double logRate) {
        return StrictMath.exp(Math.min(logRate, MAX_LOG_RATE));
    }

    /** Y ≤ y when the log of a Gamma(y + 1) variable exceeds the signal. The sum runs over whichever of the two is narrower. */
    @Override
    public double tail(double value, int side, double mean, double variance) {
        if (value < 0) {
            return side > 0 ? 0 : 1;
        }
        double shape = value + 1;
        double sd = Math.sqrt(variance);
        double tail = 0;
        if (variance * shape < 1) {
            for (int k = 0; k < NORMAL.size(); k++) {
                tail += NORMAL.weights()[k] * PoissonEmission.tail(value, mean + sd * NORMAL.nodes()[0][k], side);
            }
            return tail;
        }
        LogGammaGrid grid = LogGammaGrid.of(shape, 0);
        for (int k = 0; k < grid.nodes().length; k++) {
            tail += StrictMath.exp(grid.logWeights()[k])
                    * Normal.cdf(side * (grid.nodes()[k] + Elementary.log(shape) - mean) / sd);
        }
        return tail;
    }

    @Override
    public Moments predicted(double mean, double variance) {
        double rate = rate(mean + variance / 2);
        return new Moments(rate, rate + rate * rate * StrictMath.expm1(Math.min(variance, MAX_LOG_RATE)));
    }
}
