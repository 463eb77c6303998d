package dev.undercurrent.filters.internal.filter.particle;

import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import dev.undercurrent.filters.internal.math.Elementary;
import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.Scratch;
import dev.undercurrent.filters.internal.math.Sums;
import org.jspecify.annotations.Nullable;

/** Weighted particles. */
public final class Cloud {
    private static final double[] NONE = {};

    /** Weights are scaled by the largest in a sample of them. If that leaves their sum above this, by the very largest. */
    private static final double MAX_TOTAL = 1e12;

    private static final int SAMPLE_STRIDE = 32;
    private static final double MIN_LOG_WEIGHT = -660;

    private double[][] states;

    /** The source of everything else about the weights, so that a restored cloud is the same. */
    private double[] logWeights;

    private double total;
    private double ess;

    /** The weights are not worth their memory between steps, so they live in an array of the thread's. */
    private double[] weights = NONE;

    private boolean weighed;

    /** Equally weighted particles at the origin. */
    Cloud(int columns, int size) {
        states = new double[columns][size];
        logWeights = new double[size];
        total = size;
        ess = size;
    }

    /** Moves into arrays of {@code scratch}, which the caller must fill. */
    void borrow(Scratch scratch) {
        states = scratch.columns(states.length);
        logWeights = scratch.column();
        lend(scratch.column());
    }

    /** Gives the cloud an array for its weights, or takes it back. */
    void lend(double @Nullable [] array) {
        weights = array == null ? NONE : array;
        weighed = false;
    }

    public int size() {
        return logWeights.length;
    }

    public double[][] states() {
        return states;
    }

    /** The weights, which sum to 1. */
    public double[] weights() {
        if (weighed) {
            return weights;
        }
        weighed = weights.length > 0;
        double[] out = weighed ? weights : new double[size()];
        Elementary.quickExpWithinLimit(logWeights, out);
        Kernels.affine(out, 1 / total, 0, out);
        return out;
    }

    /** The logarithms of the weights, up to a constant. */
    public double[] logWeights() {
        return logWeights;
    }

    /** That constant: the logarithm of the sum of exp(logWeights). */
    double logTotal() {
        return Elementary.log(total);
    }

    /** The effective sample size, 1 / Σ weight². */
    public double ess() {
        return ess;
    }

    /** Takes the old log-weights plus the incremental ones as its own, and returns the logarithm of the weights' total. */
    double reweigh(double[] before, double[] logIncrements) {
        double shift = largest(before, logIncrements, SAMPLE_STRIDE);
        weigh(before, logIncrements, shift);
        if (!(total < MAX_TOTAL)) {
            shift = largest(before, logIncrements, 1);
            weigh(before, logIncrements, shift);
        }
        return shift + logTotal();
    }

    private static double largest(double[] before, double[] logIncrements, int stride) {
        double largest = Double.NEGATIVE_INFINITY;
        for (int i = 0; i < logIncrements.length; i += stride) {
            largest = Math.max(largest, before[i] + logIncrements[i]);
        }
        return largest;
    }

    private void weigh(double[] before, double[] logIncrements, double shift) {
        Kernels.sumAbove(before, logIncrements, -shift, MIN_LOG_WEIGHT, logWeights);
        Elementary.quickExpWithinLimit(logWeights, weights);
        total = Sums.sum(weights);
        Kernels.affine(weights, 1 / total, 0, weights);
        ess = Math.max(1, Math.min(1 / Sums.sumOfSquares(weights), size()));
        weighed = true;
    }

    /** Takes over another cloud's particles. That one is of no further use if its arrays are from {@code scratch}. */
    void become(Cloud other, Scratch scratch) {
        for (int c = 0; c < states.length; c++) {
            states[c] = scratch.keep(other.states[c], states[c]);
        }
        logWeights = scratch.keep(other.logWeights, logWeights);
        total = other.total;
        ess = other.ess;
        weighed = false;
    }

    void write(StateWriter out) {
        out.int32(size());
        out.doubles(states);
        out.doubles(logWeights);
        out.real(total);
        out.real(ess);
    }

    static Cloud read(StateReader in, int columns) {
        Cloud cloud = new Cloud(columns, in.count());
        in.doubles(cloud.states);
        in.doubles(cloud.logWeights);
        cloud.total = in.real();
        cloud.ess = in.real();
        return cloud;
    }
}
