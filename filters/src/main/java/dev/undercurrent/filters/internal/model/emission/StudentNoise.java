package dev.undercurrent.filters.internal.model.emission;

import dev.undercurrent.filters.internal.math.Elementary;
import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.Normal;
import dev.undercurrent.filters.internal.math.Rng;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.hipparchus.random.RandomDataGenerator;
import org.hipparchus.special.Beta;
import org.hipparchus.special.Gamma;

/** Noise from Student's t distribution. */
public final class StudentNoise implements Noise {
    // Normal scores are tabulated against log(1 + |z|), in which they are smooth: interpolation is good to 1e-4.
    private static final int NODES_PER_UNIT = 128;
    private static final int UNITS = 24;

    /** A series that learns builds its model again at every tick, and the table takes milliseconds. */
    private static final Map<Double, StudentNoise> RECENT = new ConcurrentHashMap<>();

    private static final int MAX_RECENT = 64;

    private final double degrees;
    private final double logPeak;
    private final double[] scores = new double[NODES_PER_UNIT * UNITS + 2];

    static StudentNoise of(double degrees) {
        if (RECENT.size() > MAX_RECENT) {
            RECENT.clear();
        }
        return RECENT.computeIfAbsent(degrees, StudentNoise::new);
    }

    private StudentNoise(double degrees) {
        this.degrees = degrees;
        logPeak = Gamma.logGamma((degrees + 1) / 2)
                - Gamma.logGamma(degrees / 2)
                - 0.5 * StrictMath.log(degrees * Math.PI);
        for (int node = 1; node < scores.length; node++) {
            double z = StrictMath.expm1((double) node / NODES_PER_UNIT);
            scores[node] = -Normal.quantile(0.5 * Beta.regularizedBeta(degrees / (degrees + z * z), degrees / 2, 0.5));
        }
    }

    @Override
    public void logDensityOfSquares(double[] squares, double shift) {
        Kernels.affine(squares, 1 / degrees, 1, squares);
        Kernels.clamp(squares, 1, Double.MAX_VALUE);
        Elementary.log(squares);
        Kernels.affine(squares, -(degrees + 1) / 2, logPeak + shift, squares);
    }

    @Override
    public void toNormal(double[] z) {
        for (int i = 0; i < z.length; i++) {
            double position = NODES_PER_UNIT * Math.min(UNITS, Elementary.log(1 + Math.min(Math.abs(z[i]), 1e300)));
            int node = (int) position;
            z[i] = Math.copySign(scores[node] + (position - node) * (scores[node + 1] - scores[node]), z[i]);
        }
    }

    @Override
    public void scaleDerivatives(double[] squares, double[] slope, double[] curvature) {
        for (int i = 0; i < squares.length; i++) {
            double share = 1 / (degrees + squares[i]);
            slope[i] = (degrees + 1) / 2 * squares[i] * share;
            curvature[i] = slope[i] * degrees * share;
        }
    }

    @Override
    public void draw(Rng random, double[] out) {
        RandomDataGenerator generator = new RandomDataGenerator(random.nextLong());
        for (int i = 0; i < out.length; i++) {
            out[i] = random.normal() / Math.sqrt(generator.nextGamma(degrees / 2, 2 / degrees));
        }
    }

    @Override
    public double meanSize() {
        return 2 * degrees / (degrees - 1) * StrictMath.exp(logPeak);
    }

    @Override
    public double variance() {
        if (degrees > 2) {
            return degrees / (degrees - 2);
        }
        int node = 0;
        while (scores[node] < Normal.Z_95) {
            node++;
        }
        double ratio = StrictMath.expm1((double) node / NODES_PER_UNIT) / Normal.Z_95;
        return ratio * ratio;
    }
}
