package dev.undercurrent.filters.internal.io.state;

import dev.undercurrent.filters.internal.math.Gaussian;
import dev.undercurrent.filters.internal.math.RootGaussian;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/**
 * The stored form of a normal distribution: its mean, then its covariance. A covariance does not give back its root bit for bit,
 * so a filter that works with the root also stores that, in a section of its own.
 */
public final class StoredGaussians {
    private StoredGaussians() {}

    public static void write(Gaussian distribution, StateWriter out) {
        out.doubles(distribution.mean().data);
        out.doubles(distribution.covariance().data);
    }

    public static Gaussian read(StateReader in, int size) {
        Gaussian distribution = Gaussian.zero(size);
        in.doubles(distribution.mean().data);
        in.doubles(distribution.covariance().data);
        return distribution;
    }

    /** Writes the lower triangle of a root, which {@link #withRoot} reads. */
    public static void writeRoot(DMatrixRMaj root, StateWriter out) {
        for (int row = 0; row < root.numRows; row++) {
            for (int column = 0; column <= row; column++) {
                out.real(root.get(row, column));
            }
        }
    }

    /** The distribution with the next root in a section, or as it is if the state has no such section. */
    public static RootGaussian withRoot(RootGaussian distribution, @Nullable StateReader in) {
        if (in == null) {
            return distribution;
        }
        DMatrixRMaj root = new DMatrixRMaj(distribution.size(), distribution.size());
        for (int row = 0; row < root.numRows; row++) {
            for (int column = 0; column <= row; column++) {
                root.set(row, column, in.real());
            }
        }
        return new RootGaussian(distribution.mean(), root);
    }
}
