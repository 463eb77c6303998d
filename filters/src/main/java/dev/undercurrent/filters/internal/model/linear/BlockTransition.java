package dev.undercurrent.filters.internal.model.linear;

import dev.undercurrent.filters.internal.math.Covariance;
import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.LinearMap;
import dev.undercurrent.filters.internal.math.Matrices;
import dev.undercurrent.filters.internal.math.Symmetric;
import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;

/** A linear transition in which each component depends on itself and on at most one partner, with noise that only partners share. It starts as the identity, and is filled in before it is used. */
public final class BlockTransition {
    private final int[] partners;
    private final double[] own;
    private final double[] cross;
    private final double[] variances;
    private final double[] covariances;

    public BlockTransition(int size) {
        partners = Matrices.range(0, size);
        own = new double[size];
        cross = new double[size];
        variances = new double[size];
        covariances = new double[size];
        Arrays.fill(own, 1);
    }

    /** A component keeps {@code factor} of itself, and gains noise. */
    public void single(int at, double factor, double variance) {
        own[at] = factor;
        variances[at] = variance;
    }

    /** Makes two components partners, of which each gains a multiple of the other. */
    public void couple(int first, int second, double toFirst, double toSecond, double covariance) {
        partners[first] = second;
        partners[second] = first;
        cross[first] = toFirst;
        cross[second] = toSecond;
        covariances[first] = covariance;
        covariances[second] = covariance;
    }

    /** A level and then its slope, with the sum of n steps' noise, whose closed form also serves for fractions of a step. */
    public void trend(int at, double n, double levelVariance, double slopeVariance) {
        double slope = n * slopeVariance;
        double both = slope * (n - 1) / 2;
        // Within one step, a level with almost no noise of its own needs the floor to keep the matrix a covariance.
        single(at, 1, Math.max(n * levelVariance + both * (2 * n - 1) / 3, both * (n - 1) / 2));
        single(at + 1, 1, slope);
        couple(at, at + 1, n, 0, both);
    }

    /** The next state's mean. */
    public double[] move(double[] x) {
        double[] moved = new double[x.length];
        for (int i = 0; i < x.length; i++) {
            moved[i] = own[i] * x[i] + cross[i] * x[partners[i]];
        }
        return moved;
    }

    /** T·A, for the rows of any matrix A. */
    public double[][] move(double[][] rows) {
        double[][] moved = new double[rows.length][rows[0].length];
        for (int i = 0; i < rows.length; i++) {
            Kernels.mix(own[i], rows[i], cross[i], rows[partners[i]], moved[i]);
        }
        return moved;
    }

    /** T·P·Tᵀ + Q: the next state's covariance. Partners must be neighbours, as they are in a {@link Structure}. */
    public Symmetric spread(Symmetric covariance) {
        Symmetric next = new Symmetric(own.length);
        double[] from = covariance.entries();
        double[] to = next.entries();
        for (int i = 0; i < own.length; i = partners[i] + 1) {
            if (partners[i] == i) {
                spreadSingle(i, from, to);
            } else {
                spreadPair(i, from, to);
            }
        }
        return next;
    }

    private void spreadSingle(int i, double[] from, double[] to) {
        int row = Symmetric.start(i);
        for (int j = 0; j < i; j++) {
            to[row + j] = own[i] * (own[j] * from[row + j] + cross[j] * from[row + partners[j]]);
        }
        to[row + i] = own[i] * own[i] * from[row + i] + variances[i];
    }

    /** Fills in the rows of a pair, whose own block of T is [[a, b], [c, d]]. */
    private void spreadPair(int i, double[] from, double[] to) {
        int first = Symmetric.start(i);
        int second = Symmetric.start(i + 1);
        double a = own[i];
        double b = cross[i];
        double c = cross[i + 1];
        double d = own[i + 1];
        for (int j = 0; j < i; j++) {
            int partner = partners[j];
            double upper = own[j] * from[first + j] + cross[j] * from[first + partner];
            double lower = own[j] * from[second + j] + cross[j] * from[second + partner];
            to[first + j] = a * upper + b * lower;
            to[second + j] = c * upper + d * lower;
        }
        double p = from[first + i];
        double q = from[second + i];
        double r = from[second + i + 1];
        to[first + i] = a * (a * p + b * q) + b * (a * q + b * r) + variances[i];
        to[second + i] = c * (a * p + b * q) + d * (a * q + b * r) + covariances[i];
        to[second + i + 1] = c * (c * p + d * q) + d * (c * q + d * r) + variances[i + 1];
    }

    /** T·P·Tᵀ, which is exactly symmetric. */
    public double[][] sandwich(double[][] symmetric) {
        double[][] result = new double[own.length][];
        double[] half = new double[own.length];
        for (int i = 0; i < own.length; i++) {
            Kernels.mix(own[i], symmetric[i], cross[i], symmetric[partners[i]], half);
            double[] row = new double[own.length];
            for (int j = 0; j <= i; j++) {
                row[j] = own[j] * half[j] + cross[j] * half[partners[j]];
            }
            result[i] = row;
            for (int j = 0; j < i; j++) {
                result[j][i] = row[j];
            }
        }
        return result;
    }

    /** Tᵀ, with no noise. */
    public BlockTransition transposed() {
        BlockTransition other = new BlockTransition(own.length);
        for (int i = 0; i < own.length; i++) {
            other.partners[i] = partners[i];
            other.own[i] = own[i];
            other.cross[i] = cross[partners[i]];
        }
        return other;
    }

    public LinearMap dense() {
        int size = own.length;
        DMatrixRMaj matrix = Matrices.diagonal(own);
        DMatrixRMaj noise = Matrices.diagonal(variances);
        for (int i = 0; i < size; i++) {
            if (partners[i] != i) {
                matrix.set(i, partners[i], cross[i]);
                noise.set(i, partners[i], covariances[i]);
            }
        }
        return new LinearMap(matrix, new DMatrixRMaj(size, 1), new Covariance(noise));
    }
}
