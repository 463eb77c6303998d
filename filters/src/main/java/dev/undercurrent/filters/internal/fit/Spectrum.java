package dev.undercurrent.filters.internal.fit;

import dev.undercurrent.filters.internal.math.Fourier;
import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.Sums;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The periodogram of a series' changes from step to step. Changes have no trend, and a season stands out in them as peaks above a smooth background. */
final class Spectrum {
    /** The background at a frequency is the median over this many of its neighbours on either side, or fewer near zero. */
    private static final int NEIGHBOURS = 25;

    private static final int FEWEST_NEIGHBOURS = 6;

    /** The periodogram is taken at this many frequencies between any two that the series can tell apart. */
    private static final int OVERSAMPLING = 4;

    private final double[] changes;
    private final double[] powers;

    Spectrum(double[] changes) {
        this.changes = changes;
        powers = Fourier.powers(changes, 2 * OVERSAMPLING * Integer.highestOneBit(changes.length));
        Kernels.affine(powers, 1.0 / changes.length, 0, powers);
    }

    int length() {
        return changes.length;
    }

    /** The least difference of frequencies, in turns for each step, that the series can tell apart. */
    double resolution() {
        return 1.0 / changes.length;
    }

    /** The frequencies at which it was taken. */
    DoubleStream frequencies() {
        return IntStream.range(1, powers.length).mapToDouble(k -> k / (2.0 * (powers.length - 1)));
    }

    /** The power at the nearest of those. */
    double roughPower(double frequency) {
        return powers[(int) Math.round(Math.min(frequency, 0.5) * 2 * (powers.length - 1))];
    }

    double power(double frequency) {
        double power = 0;
        for (double[] wave : waves(frequency)) {
            double sum = Sums.dot(wave, changes);
            power += sum * sum / changes.length;
        }
        return power;
    }

    /** The power to be expected at a frequency by chance. Such powers are exponential, with a median of log 2 times their mean. */
    double background(double frequency) {
        int reach = (int) Math.max(FEWEST_NEIGHBOURS, Math.min(frequency / resolution(), NEIGHBOURS));
        double[] around = IntStream.rangeClosed(-reach, reach)
                .mapToDouble(k -> frequency + k * resolution())
                .filter(near -> near > resolution() / 2 && near <= 0.5)
                .map(this::roughPower)
                .sorted()
                .toArray();
        return around[around.length / 2] / StrictMath.log(2) + Double.MIN_NORMAL;
    }

    /** The spectrum of what is left without the waves of these frequencies. */
    Spectrum without(List<Double> frequencies) {
        double[] rest = changes.clone();
        for (double frequency : frequencies) {
            for (double[] wave : waves(frequency)) {
                Kernels.addScaled(wave, -Sums.dot(wave, rest) / (Sums.dot(wave, wave) + 1e-9), rest);
            }
        }
        return new Spectrum(rest);
    }

    /** A cosine and a sine. */
    private double[][] waves(double frequency) {
        double cos = StrictMath.cos(2 * Math.PI * frequency);
        double sin = StrictMath.sin(2 * Math.PI * frequency);
        double[][] waves = new double[2][changes.length];
        waves[0][0] = 1;
        for (int t = 1; t < changes.length; t++) {
            waves[0][t] = cos * waves[0][t - 1] - sin * waves[1][t - 1];
            waves[1][t] = sin * waves[0][t - 1] + cos * waves[1][t - 1];
        }
        return waves;
    }
}
