package dev.undercurrent.filters.internal.particle;

import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.Scratch;
import dev.undercurrent.filters.internal.state.StateReader;
import dev.undercurrent.filters.internal.state.StateWriter;

/** Weighted particles. */
public final class Cloud {
    private double[][] states;

    /** At most 0, and the source of everything else about the weights, so that a restored cloud is the same. */
    private double[] logWeights;

    private double[] weights;
    private double logTotal;
    private double ess;

    /** Equally weighted particles at the origin. */
    Cloud(int columns, int size) {
        states = new double[columns][size];
        logWeights = new double[size];
        weights = new double[size];
        normalize();
    }

    /** Moves into arrays of {@code scratch}, which the caller must fill. */
    void borrow(Scratch scratch) {
        states = scratch.columns(states.length);
        logWeights = scratch.column();
        weights = scratch.column();
    }

    public int size() {
        return weights.length;
    }

    public double[][] states() {
        return states;
    }

    /** The weights, which sum to 1. */
    public double[] weights() {
        return weights;
    }

    /** The logarithms of the weights, up to a constant. */
    public double[] logWeights() {
        return logWeights;
    }

    /** That constant: the logarithm of the sum of exp(logWeights). */
    double logTotal() {
        return logTotal;
    }

    /** The effective sample size, 1 / Σ weight². */
    public double ess() {
        return ess;
    }

    /** Brings the weights into line with changed log-weights, and returns the logarithm of their sum before that. */
    double reweigh() {
        double max = Kernels.max(logWeights);
        Kernels.affine(logWeights, 1, -max, logWeights);
        Kernels.clamp(logWeights, -Kernels.EXP_LIMIT, 0);
        normalize();
        return max + logTotal;
    }

    private void normalize() {
        Kernels.exp(logWeights, 1, 0, weights);
        double total = Kernels.sum(weights);
        Kernels.affine(weights, 1 / total, 0, weights);
        logTotal = Kernels.log(total);
        ess = Math.max(1, Math.min(1 / Kernels.dot(weights, weights), size()));
    }

    void become(Cloud other) {
        Kernels.copy(other.states, states);
        Kernels.copy(other.logWeights, logWeights);
        Kernels.copy(other.weights, weights);
        logTotal = other.logTotal;
        ess = other.ess;
    }

    void write(StateWriter out) {
        out.int32(size());
        out.doubles(states);
        out.doubles(logWeights);
    }

    static Cloud read(StateReader in, int columns) {
        Cloud cloud = new Cloud(columns, in.count());
        in.doubles(cloud.states);
        in.doubles(cloud.logWeights);
        cloud.normalize();
        return cloud;
    }
}
