package dev.undercurrent.filters.internal.model.emission;

import dev.undercurrent.filters.internal.math.Elementary;
import dev.undercurrent.filters.internal.math.Normal;
import dev.undercurrent.filters.internal.math.Sums;
import dev.undercurrent.filters.internal.model.linear.SignalNoise;

/** A signal seen through Student's t. That is normal noise whose precision has a gamma distribution, so each answer is a sum of normal ones over a grid of precisions. */
public record StudentSignal(double scale, double degrees, Noise noise) implements SignalNoise {
    /** The noise's variance at each node, and the log of that node's prior weight. */
    @SuppressWarnings("ArrayRecordComponent") // They are never changed or compared.
    private record Mixture(double[] variances, double[] logWeights) {}

    /** The grid reaches down to the precisions that would explain this distance from the signal. */
    private Mixture mixture(double distance) {
        double shape = degrees / 2;
        double squared = Math.min(distance * distance / (scale * scale), 1e300);
        LogGammaGrid grid = LogGammaGrid.of(shape, Math.min(0, Elementary.log((degrees + 1) / (degrees + squared))));
        double[] variances = new double[grid.nodes().length];
        Elementary.exp(grid.nodes(), -1, 2 * Elementary.log(scale), variances);
        return new Mixture(variances, grid.logWeights());
    }

    @Override
    public Evidence weigh(double y, double mean, double variance) {
        double innovation = y - mean;
        Mixture mixture = mixture(innovation);
        int size = mixture.variances.length;
        double[] weights = new double[size];
        double[] gains = new double[size];
        for (int k = 0; k < size; k++) {
            double total = variance + mixture.variances[k];
            gains[k] = variance / total;
            weights[k] = mixture.logWeights[k] - 0.5 * (innovation * innovation / total + Elementary.log(total));
        }
        double logDensity = Elementary.normalize(weights, weights) - Normal.LOG_SQRT_2_PI;
        double gain = Sums.dot(weights, gains);
        double left = 0;
        for (int k = 0; k < size; k++) {
            double apart = (gains[k] - gain) * innovation;
            left += weights[k] * (gains[k] * mixture.variances[k] + apart * apart);
        }
        return Evidence.matching(logDensity, variance, gain * innovation, left);
    }

    @Override
    public double tail(double value, int side, double mean, double variance) {
        Mixture mixture = mixture(value - mean);
        double tail = 0;
        for (int k = 0; k < mixture.variances.length; k++) {
            tail += StrictMath.exp(mixture.logWeights[k])
                    * Normal.cdf(side * (value - mean) / Math.sqrt(variance + mixture.variances[k]));
        }
        return tail;
    }

    @Override
    public Moments predicted(double mean, double variance) {
        return new Moments(mean, variance + scale * scale * noise.variance());
    }

    /**
     * A spike among the first readings cannot be told from the signal, and is taken in full. Heavy tails would then blame every sound reading
     * after it, so until the state is known as well as the noise, all are taken in full.
     */
    @Override
    public SignalNoise whileUnknown(double priorVariance) {
        return priorVariance > scale * scale ? new NormalSignal(scale * Math.sqrt(noise.variance())) : this;
    }
}
