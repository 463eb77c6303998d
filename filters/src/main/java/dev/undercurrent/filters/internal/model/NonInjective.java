package dev.undercurrent.filters.internal.model;

import dev.undercurrent.filters.internal.math.Elementary;
import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.settings.Range;
import dev.undercurrent.filters.internal.settings.Settings;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import org.hipparchus.util.FastMath;

/**
 * An autoregression seen through y = cos(amplitude·tanh(weight·x + bias)) + noiseSd·V, so that different states look
 * alike: the test model of Chagneux and others.
 */
final class NonInjective extends Autoregression implements Emission {
    private final double weight;
    private final double bias;
    private final double amplitude;
    private final LevelEmission noise;

    NonInjective(Settings settings) {
        super("x", settings);
        weight = settings.number("weight", Range.ANY, 1);
        bias = settings.number("bias", Range.ANY, 0.5);
        amplitude = settings.number("amplitude", Range.between(0, 100), 1);
        noise = new LevelEmission(settings.number("noiseSd", Range.POSITIVE), new NormalNoise());
    }

    static List<Parameter> parameters(Settings settings, IntFunction<DataSummary> data) {
        return parameters(
                0, 1, Parameter.positive("noiseSd", Math.sqrt(data.apply(0).noiseVariance())));
    }

    private double[][] means(double[][] states) {
        double[] means = new double[states[0].length];
        Kernels.affine(states[0], weight, bias, means);
        Elementary.tanh(means);
        Arrays.setAll(means, i -> FastMath.cos(amplitude * means[i]));
        return new double[][] {means};
    }

    @Override
    public Emission emission() {
        return this;
    }

    @Override
    public int size() {
        return 1;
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
}
