package dev.undercurrent.filters.internal.model.linear;

import dev.undercurrent.filters.internal.math.Covariance;
import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.LinearMap;
import dev.undercurrent.filters.internal.math.Matrices;
import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.math.Scratch;
import dev.undercurrent.filters.internal.model.Emission;
import java.util.Arrays;

/** A linear function of the state, seen through normal noise. */
public record LinearEmission(LinearMap map) implements Emission {

    @Override
    public void logLikelihood(double[][] states, double[] y, double[] out) {
        int[] present = Matrices.present(y);
        Covariance noise = map.noise().select(present);
        try (Scratch scratch = Scratch.open(out.length)) {
            noise.logKernel(residuals(states, y, present, scratch), noise.logPeak(), out);
        }
    }

    /** How far each present component of {@code y} exceeds its mean given each state. */
    public double[][] residuals(double[][] states, double[] y, int[] present, Scratch scratch) {
        double[][] residuals = scratch.columns(present.length);
        for (int k = 0; k < present.length; k++) {
            standardize(states, present[k], y[present[k]], 1, residuals[k]);
        }
        return residuals;
    }

    /** Sets {@code out} to how many times {@code sd} a value exceeds the mean of its component, given each state. */
    public void standardize(double[][] states, int component, double value, double sd, double[] out) {
        Matrices.applyRow(map.matrix(), component, states, map.offset().get(component) - value, out);
        Kernels.affine(out, -1 / sd, 0, out);
    }

    @Override
    public void normalScores(double[][] states, int component, double value, double[] out) {
        standardize(states, component, value, map.noise().sd(component), out);
    }

    @Override
    public void draw(double[][] states, Rng random, double[][] out) {
        try (Scratch scratch = Scratch.open(out[0].length)) {
            double[][] means = scratch.columns(out.length);
            map.means(states, means);
            map.noise().draw(means, random, out);
        }
    }

    @Override
    public boolean moments(double[][] states, int component, double[] means, double[] variances) {
        Matrices.applyRow(map.matrix(), component, states, map.offset().get(component), means);
        Arrays.fill(variances, map.noise().matrix().get(component, component));
        return true;
    }
}
