package dev.undercurrent.filters.internal.model.emission;

import dev.undercurrent.filters.internal.math.Elementary;
import dev.undercurrent.filters.internal.math.Normal;
import dev.undercurrent.filters.internal.model.linear.SignalNoise;

/** A signal seen through normal noise, for which the update is exact. */
public record NormalSignal(double sd) implements SignalNoise {
    @Override
    public Evidence weigh(double y, double mean, double variance) {
        double total = variance + sd * sd;
        return new Evidence(
                -0.5 * ((y - mean) * (y - mean) / total + Elementary.log(total)) - Normal.LOG_SQRT_2_PI,
                y - mean,
                sd * sd);
    }

    @Override
    public double tail(double value, int side, double mean, double variance) {
        return Normal.cdf(side * (value - mean) / Math.sqrt(variance + sd * sd));
    }

    @Override
    public boolean isNormal() {
        return true;
    }

    @Override
    public Moments predicted(double mean, double variance) {
        return new Moments(mean, variance + sd * sd);
    }
}
