package dev.undercurrent.filters.internal.model.emission;

import dev.undercurrent.filters.internal.math.Elementary;
import dev.undercurrent.filters.internal.math.Normal;
import dev.undercurrent.filters.internal.math.Rng;

/**
 * Symmetric noise whose upper half is stretched by 1 + skew and whose lower half by 1 − skew, and which is then moved and scaled
 * back to the mean and the variance that it had. For Student's t, this is Hansen's skewed t.
 */
final class TwoPieceNoise {
    /** What the skew adds to a normal score a is tabulated against a / (a + this), in which it is smooth. */
    private static final double HALFWAY_SCORE = 4;

    private static final int NODES = 128;

    private final Noise symmetric;
    private final double skew;
    private final double scale;
    private final double mode;
    private final double[] lowerShifts;
    private final double[] upperShifts;

    /** The symmetric noise must have a variance, unless the skew is 0. */
    TwoPieceNoise(Noise symmetric, double skew) {
        this.symmetric = symmetric;
        this.skew = skew;
        double mean = skew == 0 ? 0 : 2 * skew * symmetric.meanSize();
        scale = 1 / Math.sqrt(1 + 3 * skew * skew - mean * mean / symmetric.variance());
        mode = -mean * scale;
        lowerShifts = shifts(1 - skew);
        upperShifts = shifts(1 + skew);
    }

    /** How much further out a normal score lies once its tail's probability is multiplied by {@code stretch}. */
    private static double[] shifts(double stretch) {
        double[] shifts = new double[NODES + 2];
        for (int node = 0; node < NODES; node++) {
            double score = HALFWAY_SCORE * node / (NODES - node);
            shifts[node] = score < Normal.MAX_SCORE - 1 ? -Normal.quantile(stretch * Normal.cdf(-score)) - score : 0;
        }
        return shifts;
    }

    /** How many times as wide as the symmetric noise this is, on the side of the mode that has this sign. */
    double width(double side) {
        return scale * (side < 0 ? 1 - skew : 1 + skew);
    }

    /** Replaces each z by the value of the symmetric noise that it is a stretched copy of. */
    private void unstretch(double[] z) {
        double lower = 1 / width(-1);
        double upper = 1 / width(1);
        for (int i = 0; i < z.length; i++) {
            double offset = z[i] - mode;
            z[i] = Math.min(offset, 0) * lower + Math.max(offset, 0) * upper;
        }
    }

    /** Replaces each z by the log-density at z, plus {@code shift}. */
    void logDensity(double[] z, double shift) {
        unstretch(z);
        for (int i = 0; i < z.length; i++) {
            z[i] *= z[i];
        }
        symmetric.logDensityOfSquares(z, shift - Elementary.log(scale));
    }

    /** Replaces each z by the normal value with the same distribution function. */
    void toNormal(double[] z) {
        unstretch(z);
        symmetric.toNormal(z);
        for (int i = 0; i < z.length; i++) {
            double position = NODES - NODES * HALFWAY_SCORE / (Math.abs(z[i]) + HALFWAY_SCORE);
            int node = (int) position;
            double[] shifts = z[i] < 0 ? lowerShifts : upperShifts;
            double shift = shifts[node] + (position - node) * (shifts[node + 1] - shifts[node]);
            z[i] += z[i] < 0 ? -shift : shift;
        }
    }

    void draw(Rng random, double[] out) {
        symmetric.draw(random, out);
        for (int i = 0; i < out.length; i++) {
            double side = 2 * random.uniform() < 1 - skew ? -1 : 1;
            out[i] = mode + side * width(side) * Math.abs(out[i]);
        }
    }
}
