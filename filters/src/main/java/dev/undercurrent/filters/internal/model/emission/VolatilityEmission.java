package dev.undercurrent.filters.internal.model.emission;

import dev.undercurrent.filters.internal.math.Elementary;
import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.math.Scratch;
import dev.undercurrent.filters.internal.model.Functional;
import dev.undercurrent.filters.internal.model.display.Display;
import dev.undercurrent.filters.internal.model.display.YearlyVolatility;
import dev.undercurrent.filters.internal.model.parameter.Domain;
import dev.undercurrent.filters.internal.model.parameter.Parameter;
import dev.undercurrent.filters.internal.model.parameter.ParameterVector;
import java.util.Arrays;
import java.util.Optional;

/** A return whose log-variance is the first component of the state: y = beta·e^(x/2)·V. */
public record VolatilityEmission(double beta, Noise noise) implements ReturnEmission {
    public static final Parameter BETA =
            Parameter.number("beta", Domain.POSITIVE).orElse(1);

    /** With a value, the model also reports the return's standard deviation over that many steps. */
    public static final Parameter STEPS_PER_YEAR =
            Parameter.number("stepsPerYear", Domain.POSITIVE).optional();

    public static VolatilityEmission from(ParameterVector values) {
        return new VolatilityEmission(values.number(BETA), Noise.from(values));
    }

    /** Sets {@code out} to V². */
    private void squares(double[] x, double y, double[] out) {
        Elementary.quickExp(x, -1, 2 * logSize(y), out);
    }

    /** log |y / beta|, which goes inside the exponential to keep its argument small. */
    private double logSize(double y) {
        return y == 0 ? Double.NEGATIVE_INFINITY : Elementary.log(Math.abs(y / beta));
    }

    @Override
    public void logLikelihood(double[][] states, double[] y, double[] out) {
        squares(states[0], y[0], out);
        noise.logDensityOfSquares(out, -Elementary.log(beta));
        Kernels.addScaled(states[0], -0.5, out);
    }

    @Override
    public void normalScores(double[][] states, int component, double value, double[] out) {
        standardise(states[0], value, out);
        noise.toNormal(out);
    }

    @Override
    public void pairedScores(double[] logVariances, double[] returns, double[] out) {
        standardise(logVariances, 1, out);
        Kernels.multiply(returns, out, out);
        noise.toNormal(out);
    }

    /** Sets {@code out} to V. */
    void standardise(double[] x, double y, double[] out) {
        Elementary.quickExp(x, -0.5, logSize(y), out);
        Kernels.affine(out, Math.signum(y), 0, out);
    }

    @Override
    public void derivatives(double[] x, double y, double[] slope, double[] curvature) {
        try (Scratch scratch = Scratch.open(x.length)) {
            double[] squares = scratch.column();
            squares(x, y, squares);
            noise.scaleDerivatives(squares, slope, curvature);
            Kernels.affine(slope, 1, -0.5, slope);
        }
    }

    @Override
    public void draw(double[][] states, Rng random, double[][] out) {
        try (Scratch scratch = Scratch.open(out[0].length)) {
            double[] scale = scratch.column();
            Elementary.exp(states[0], 0.5, Elementary.log(beta), scale);
            noise.draw(random, out[0]);
            Kernels.multiply(scale, out[0], out[0]);
        }
    }

    /** The sum of beta²·eˣ over all steps, each times its gap if {@code byGap}. */
    public Functional integratedVariance(String component, boolean byGap) {
        double logScale = 2 * Elementary.log(beta);
        return new Functional(component, "integratedVariance", false, false, (previous, x, step, out) -> {
            Elementary.quickExp(x[0], 1, logScale, out);
            if (byGap) {
                Kernels.affine(out, step.elapsed(), 0, out);
            }
        });
    }

    /** What shows the volatility over a year, if the values have {@link #STEPS_PER_YEAR}. */
    public Optional<Display> yearly(ParameterVector values) {
        return values.has(STEPS_PER_YEAR)
                ? Optional.of(new YearlyVolatility(values.number(STEPS_PER_YEAR) * beta * beta * noise.variance()))
                : Optional.empty();
    }

    @Override
    public boolean moments(double[][] states, int component, double[] means, double[] variances) {
        Arrays.fill(means, 0);
        Elementary.exp(states[0], 1, Elementary.log(beta * beta * noise.variance()), variances);
        return true;
    }
}
