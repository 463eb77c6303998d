package dev.undercurrent.filters.internal.model.builtin;

import dev.undercurrent.filters.internal.math.Elementary;
import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.Matrices;
import dev.undercurrent.filters.internal.model.Capability;
import dev.undercurrent.filters.internal.model.Emission;
import dev.undercurrent.filters.internal.model.ModelFamily;
import dev.undercurrent.filters.internal.model.Step;
import dev.undercurrent.filters.internal.model.emission.LevelEmission;
import dev.undercurrent.filters.internal.model.emission.MappedEmission;
import dev.undercurrent.filters.internal.model.emission.NormalNoise;
import dev.undercurrent.filters.internal.model.parameter.Domain;
import dev.undercurrent.filters.internal.model.parameter.Parameter;
import dev.undercurrent.filters.internal.model.parameter.ParameterVector;
import java.util.Arrays;
import org.hipparchus.util.FastMath;

/**
 * An autoregression seen through y = cos(amplitude·tanh(weight·x + bias)) + noiseSd·V, so that different states look
 * alike: the test model of Chagneux and others.
 */
public final class NonInjective extends Autoregression {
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
    private final double noiseSd;

    private NonInjective(ParameterVector values) {
        super("x", values);
        weight = values.number(WEIGHT);
        bias = values.number(BIAS);
        amplitude = values.number(AMPLITUDE);
        noiseSd = values.number(Level.NOISE_SD);
        addLinearCapabilities();
        capabilities.add(Capability.OWN_NOISE);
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
        return new MappedEmission(
                (states, scratch) -> means(states), new LevelEmission(step.noiseSd(noiseSd), new NormalNoise()));
    }
}
