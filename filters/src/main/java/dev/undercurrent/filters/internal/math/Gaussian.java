package dev.undercurrent.filters.internal.math;

import dev.undercurrent.filters.internal.state.StateReader;
import dev.undercurrent.filters.internal.state.StateWriter;
import org.ejml.data.DMatrixRMaj;

/** A normal law, or the first two moments of any law. Neither matrix is ever changed. */
public record Gaussian(DMatrixRMaj mean, DMatrixRMaj covariance) {
    /** The point mass at the origin. */
    public static Gaussian zero(int size) {
        return new Gaussian(new DMatrixRMaj(size, 1), new DMatrixRMaj(size, size));
    }

    public static Gaussian read(StateReader in, int size) {
        Gaussian law = zero(size);
        in.doubles(law.mean.data);
        in.doubles(law.covariance.data);
        return law;
    }

    public void write(StateWriter out) {
        out.doubles(mean.data);
        out.doubles(covariance.data);
    }

    public double sd(int component) {
        return Math.sqrt(Math.max(0, covariance.get(component, component)));
    }

    public Gaussian select(int[] components) {
        return new Gaussian(
                Matrices.select(mean, components, new int[] {0}), Matrices.select(covariance, components, components));
    }
}
