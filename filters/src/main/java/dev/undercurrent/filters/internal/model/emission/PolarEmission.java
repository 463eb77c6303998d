package dev.undercurrent.filters.internal.model.emission;

import dev.undercurrent.filters.internal.math.Elementary;
import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.Normal;
import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.math.Scratch;
import dev.undercurrent.filters.internal.model.Emission;
import java.util.Arrays;

/** The range and bearing of the point that the state's first two components give, each with normal noise. */
public record PolarEmission(double rangeSd, double bearingSd) implements Emission {
    @Override
    public void logLikelihood(double[][] states, double[] y, double[] out) {
        try (Scratch scratch = Scratch.open(out.length)) {
            double[] scores = scratch.column();
            Arrays.fill(out, 0);
            for (int component = 0; component < 2; component++) {
                if (!Double.isNaN(y[component])) {
                    normalScores(states, component, y[component], scores);
                    Kernels.addSquares(scores, -0.5, out);
                    Kernels.affine(
                            out, 1, -Elementary.log(component == 0 ? rangeSd : bearingSd) - Normal.LOG_SQRT_2_PI, out);
                }
            }
        }
    }

    @Override
    public void normalScores(double[][] states, int component, double value, double[] out) {
        double[] x = states[0];
        double[] y = states[1];
        if (component == 0) {
            for (int i = 0; i < out.length; i++) {
                out[i] = (value - Math.sqrt(x[i] * x[i] + y[i] * y[i])) / rangeSd;
            }
            return;
        }
        // The angle from each particle to the observed direction, which wraps at ±π by itself.
        try (Scratch scratch = Scratch.open(out.length)) {
            double cos = StrictMath.cos(value);
            double sin = StrictMath.sin(value);
            double[] along = scratch.column();
            Kernels.affine(x, cos, 0, along);
            Kernels.addScaled(y, sin, along);
            Kernels.affine(x, sin, 0, out);
            Kernels.addScaled(y, -cos, out);
            Elementary.atan2(out, along);
            Kernels.affine(out, 1 / bearingSd, 0, out);
        }
    }

    @Override
    public void draw(double[][] states, Rng random, double[][] out) {
        for (int i = 0; i < out[0].length; i++) {
            out[0][i] = StrictMath.hypot(states[0][i], states[1][i]) + rangeSd * random.normal();
            double bearing = StrictMath.atan2(states[1][i], states[0][i]) + bearingSd * random.normal();
            out[1][i] = StrictMath.IEEEremainder(bearing, 2 * Math.PI);
        }
    }

    @Override
    public boolean moments(double[][] states, int component, double[] means, double[] variances) {
        if (component == 0) {
            Arrays.setAll(means, i -> Math.sqrt(states[0][i] * states[0][i] + states[1][i] * states[1][i]));
        } else {
            // Bearings are measured from one of them, so that a cloud which straddles ±π stays in one piece.
            double reference = StrictMath.atan2(states[1][0], states[0][0]);
            normalScores(states, component, reference, means);
            Kernels.affine(means, -bearingSd, reference, means);
        }
        Arrays.fill(variances, component == 0 ? rangeSd * rangeSd : bearingSd * bearingSd);
        return true;
    }

    @Override
    public double turnsTowards(int component, double value, double other) {
        return component == 0 ? 0 : 2 * Math.PI * Math.rint((other - value) / (2 * Math.PI));
    }
}
