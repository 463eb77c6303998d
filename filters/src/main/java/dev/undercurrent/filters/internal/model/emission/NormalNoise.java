package dev.undercurrent.filters.internal.model.emission;

import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.Normal;
import dev.undercurrent.filters.internal.math.Rng;

/** Standard normal noise. */
public final class NormalNoise implements Noise {
    @Override
    public void logDensityOfSquares(double[] squares, double shift) {
        Kernels.affine(squares, -0.5, shift - Normal.LOG_SQRT_2_PI, squares);
    }

    @Override
    public void toNormal(double[] z) {}

    @Override
    public void scaleDerivatives(double[] squares, double[] slope, double[] curvature) {
        Kernels.affine(squares, 0.5, 0, slope);
        Kernels.copy(slope, curvature);
    }

    @Override
    public void draw(Rng random, double[] out) {
        random.normals(out);
    }

    @Override
    public double meanSize() {
        return Math.sqrt(2 / Math.PI);
    }

    @Override
    public double variance() {
        return 1;
    }
}
