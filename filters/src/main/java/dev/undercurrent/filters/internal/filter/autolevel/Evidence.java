package dev.undercurrent.filters.internal.filter.autolevel;

import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import dev.undercurrent.filters.internal.math.Elementary;
import dev.undercurrent.filters.internal.math.Kernels;
import java.util.Arrays;

/**
 * How well each of several rivals has predicted. A rival's evidence is the product of its likelihoods, but none falls more than a fixed
 * factor behind the best, so one that a change of the series favours soon takes over. One that is so far behind has no weight.
 */
final class Evidence {
    /** About e⁻¹⁵: chance hardly ever makes up so much, and a rival that is clearly better does within tens of ticks. */
    private static final double LEAST = 3e-7;

    /** The best has 1. */
    private double[] shares;

    Evidence(int rivals) {
        shares = new double[rivals];
        Arrays.fill(shares, 1);
    }

    /** The density, up to a factor, by which rivals are judged: Student's t with 7 degrees of freedom, so that no spike ruins any of them. */
    static double density(double score) {
        double square = score * score;
        // The bound keeps the product with any precision above zero.
        double base = 1 + (square < 1e20 ? square : 1e20) / 7;
        return 1 / (base * base * (base * base));
    }

    /** Adds rivals that have yet to prove themselves. */
    void extend(int rivals) {
        int known = shares.length;
        shares = Arrays.copyOf(shares, rivals);
        Arrays.fill(shares, known, rivals, LEAST);
    }

    /** Drops all rivals but these, which must include the best. */
    void keep(int[] rivals) {
        shares = Arrays.stream(rivals).mapToDouble(rival -> shares[rival]).toArray();
    }

    int best() {
        int best = 0;
        for (int k = 1; k < shares.length; k++) {
            best = shares[k] > shares[best] ? k : best;
        }
        return best;
    }

    void multiply(double[] likelihoods) {
        double best = Double.MIN_NORMAL;
        for (int k = 0; k < shares.length; k++) {
            shares[k] *= likelihoods[k];
            best = shares[k] > best ? shares[k] : best;
        }
        Kernels.affineWithin(shares, 1 / best, 0, LEAST, 1, shares);
    }

    /** The weight of one rival in an average. The weights do not sum to 1. */
    double weight(int rival) {
        return shares[rival] - LEAST;
    }

    double logShare(int rival) {
        return Elementary.log(shares[rival]);
    }

    /** Replaces the evidence by that of the first few rivals alone. */
    void restrictTo(double[] logShares) {
        Arrays.setAll(shares, k -> k < logShares.length ? Math.max(LEAST, Elementary.exp(logShares[k])) : LEAST);
    }

    void write(StateWriter out) {
        out.doubles(shares);
    }

    void read(StateReader in) {
        in.doubles(shares);
    }
}
