package dev.undercurrent.filters.internal.filter.neural;

import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import dev.undercurrent.filters.internal.io.state.StoredGaussians;
import dev.undercurrent.filters.internal.math.Gaussian;
import dev.undercurrent.filters.internal.math.LinearMap;
import dev.undercurrent.filters.internal.math.Matrices;
import dev.undercurrent.filters.internal.math.Sums;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * The function constant + slopeᵀ·d + dᵀ·bend·d of a state's distance d from its filtered mean. Under linear-Gaussian
 * backward kernels, the expected sum of quadratic terms along the path stays of this form.
 */
record Quadratic(double constant, DMatrixRMaj slope, DMatrixRMaj curvature) {
    static Quadratic zero(int size) {
        return new Quadratic(0, new DMatrixRMaj(size, 1), new DMatrixRMaj(size, size));
    }

    /** (a + uᵀd)·(b + vᵀd). */
    static Quadratic product(double a, DMatrixRMaj u, double b, DMatrixRMaj v) {
        DMatrixRMaj outer = CommonOps_DDRM.multTransB(u, v, null);
        return new Quadratic(
                a * b,
                CommonOps_DDRM.add(b, u, a, v, null),
                CommonOps_DDRM.add(0.5, outer, 0.5, Matrices.transpose(outer), null));
    }

    /** own·this + share·other. */
    Quadratic blend(double own, Quadratic other, double share) {
        return new Quadratic(
                own * constant + share * other.constant,
                CommonOps_DDRM.add(own, slope, share, other.slope, null),
                CommonOps_DDRM.add(own, curvature, share, other.curvature, null));
    }

    /** Its mean when d has mean 0 and this covariance. */
    double mean(DMatrixRMaj covariance) {
        return constant + Sums.dot(curvature.data, covariance.data);
    }

    /** Its mean given another distance, from which this one follows by a linear map with noise. */
    Quadratic through(LinearMap map) {
        DMatrixRMaj transposed = Matrices.transpose(map.matrix());
        DMatrixRMaj bent = Matrices.times(curvature, map.offset());
        return new Quadratic(
                mean(map.noise().matrix()) + CommonOps_DDRM.dot(Matrices.plus(slope, bent), map.offset()),
                Matrices.times(transposed, CommonOps_DDRM.add(slope, 2, bent, null)),
                Matrices.sandwich(transposed, curvature));
    }

    void write(StateWriter out) {
        out.real(constant);
        StoredGaussians.write(new Gaussian(slope, curvature), out);
    }

    static Quadratic read(StateReader in, int size) {
        double constant = in.real();
        Gaussian rest = StoredGaussians.read(in, size);
        return new Quadratic(constant, rest.mean(), rest.covariance());
    }
}
