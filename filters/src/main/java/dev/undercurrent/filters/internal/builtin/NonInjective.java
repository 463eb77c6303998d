package dev.undercurrent.filters.internal.builtin;

import dev.undercurrent.filters.internal.emission.LevelEmission;
import dev.undercurrent.filters.internal.emission.NormalNoise;
import dev.undercurrent.filters.internal.math.Elementary;
import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.Matrices;
import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.model.Capabilities;
import dev.undercurrent.filters.internal.model.Emission;
import dev.undercurrent.filters.internal.model.ModelFamily;
import dev.undercurrent.filters.internal.model.Step;
import dev.undercurrent.filters.internal.parameter.Domain;
import dev.undercurrent.filters.internal.parameter.Parameter;
import dev.undercurrent.filters.internal.parameter.ParameterVector;
import java.util.Arrays;
import org.hipparchus.util.FastMath;

/**
 * An autoregression seen through y = cos(amplitude·tanh(weight·x + bias)) + noiseSd·V, so that different states look
 * alike: the test model of Chagneux and others.
 */
public final class NonInjective extends Autoregression implements Emission {
    private static final Parameter WEIGHT =
            Parameter.number("weight", Domain.ANY).orElse(1);
    private static final Parameter BIAS = Parameter.number("bias", Domain.ANY).orElse(0.5);
    private static final Parameter AMPLITUDE =
            Parameter.number("amplitude", Domain.between(0, 100)).orElse(1);

    public static final ModelFamily FAMILY = new ModelFamily(
            parameters("x", (data, others) -> Matrices.column(0), data -> 1, WEIGHT, BIAS, AMPLITUDE, Level.NOISE_SD),
            NonInjective::new);

    private final double weight;
    private final double bias;
    private final double amplitude;
    private final LevelEmission noise;
    private final Capabilities capabilities = linearCapabilities();

    private NonInjective(ParameterVector values) {
        super("x", values);
        weight = values.number(WEIGHT);
        bias = values.number(BIAS);
        amplitude = values.number(AMPLITUDE);
        noise = new LevelEmission(values.number(Level.NOISE_SD), new NormalNoise());
    }

    @Override
    protected Capabilities capabilities() {
        return capabilities;
    }

    private double[][] means(double[][] states) {
        double[] means = new double[states[0].length];
        Kernels.affine(states[0], weight, bias, means);
        Elementary.tanh(means);
        Arrays.setAll(means, i -> FastMath.cos(amplitude * means[i]));
        return new double[][] {means};
    }

    @Override
    public Emission emission(Step step) {
        return this;
    }

    @Override
    public void logLikelihood(double[][] states, double[] y, double[] out) {
        noise.logLikelihood(means(states), y, out);
    }

    @Override
    public void normalScores(double[][] states, int component, double value, double[] out) {
        noise.normalScores(means(states), component, value, out);
    }

    @Override
    public void draw(double[][] states, Rng random, double[][] out) {
        noise.draw(means(states), random, out);
    }

    @Override
    public boolean moments(double[][] states, int component, double[] means, double[] variances) {
        return noise.moments(means(states), component, means, variances);
    }
}
