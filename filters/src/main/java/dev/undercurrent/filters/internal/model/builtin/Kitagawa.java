package dev.undercurrent.filters.internal.model.builtin;

import dev.undercurrent.filters.internal.math.Covariance;
import dev.undercurrent.filters.internal.math.Elementary;
import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.LinearMap;
import dev.undercurrent.filters.internal.math.Normal;
import dev.undercurrent.filters.internal.math.Range;
import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.model.Capability;
import dev.undercurrent.filters.internal.model.Emission;
import dev.undercurrent.filters.internal.model.Model;
import dev.undercurrent.filters.internal.model.ModelFamily;
import dev.undercurrent.filters.internal.model.StateLayout;
import dev.undercurrent.filters.internal.model.Step;
import dev.undercurrent.filters.internal.model.linear.GaussianTransition;
import dev.undercurrent.filters.internal.model.linear.Linear;
import dev.undercurrent.filters.internal.model.linear.LinearTransition;
import dev.undercurrent.filters.internal.model.parameter.Domain;
import dev.undercurrent.filters.internal.model.parameter.Parameter;
import dev.undercurrent.filters.internal.model.parameter.ParameterVector;
import java.util.Arrays;

/**
 * The usual hard benchmark, whose posterior has two modes: x′ = b1·x + b2·x/(1 + x²) + b3·cos(b4·t) + processSd·U and
 * y = x²/a + noiseSd·V, where t is the number of the step being entered.
 */
public final class Kitagawa extends Model {
    private static final Parameter A = Parameter.number("a", Domain.POSITIVE).orElse(20);
    private static final Parameter B1 = Parameter.number("b1", Domain.withinUnit("for the state to stay bounded"))
            .orElse(0.5)
            .fittedIfGiven();
    private static final Parameter B2 =
            Parameter.number("b2", Domain.real(Range.ANY, 10)).orElse(25).fittedIfGiven();
    private static final Parameter B3 =
            Parameter.number("b3", Domain.real(Range.ANY, 10)).orElse(8).fittedIfGiven();
    private static final Parameter B4 = Parameter.number("b4", Domain.ANY).orElse(1.2);
    private static final Parameter PROCESS_SD = Parameter.number("processSd", Domain.NOT_NEGATIVE)
            .orElse(Math.sqrt(10))
            .startingAt(3);
    private static final Parameter NOISE_SD =
            Parameter.number("noiseSd", Domain.POSITIVE).orElse(1).startingAt(1);
    private static final Parameter INITIAL_MEAN =
            Parameter.number("initialMean", Domain.ANY).orElse(0);
    private static final Parameter INITIAL_SD =
            Parameter.number("initialSd", Domain.NOT_NEGATIVE).orElse(2);

    public static final ModelFamily FAMILY =
            ModelFamily.of(Kitagawa::new, A, B1, B2, B3, B4, PROCESS_SD, NOISE_SD, INITIAL_MEAN, INITIAL_SD);

    private final ParameterVector values;
    private final double a;
    private final double noiseSd;
    private final Covariance processNoise;
    private final LinearTransition prior;

    private Kitagawa(ParameterVector values) {
        super(StateLayout.of("x"), 1);
        this.values = values;
        a = values.number(A);
        noiseSd = values.number(NOISE_SD);
        processNoise = Covariance.ofSds(values.number(PROCESS_SD));
        prior = new LinearTransition(LinearMap.scalar(0, values.number(INITIAL_MEAN), values.number(INITIAL_SD)));
        capabilities
                .add(Capability.OWN_NOISE)
                .add(Linear.NORMAL_DYNAMICS, step -> step.first() ? prior(step) : transition(step));
    }

    @Override
    public GaussianTransition prior(Step step) {
        return prior;
    }

    @Override
    public GaussianTransition transition(Step step) {
        double b1 = values.number(B1);
        double b2 = values.number(B2);
        double forcing = values.number(B3) * StrictMath.cos(values.number(B4) * (double) step.number());
        return new GaussianTransition(processNoise) {
            @Override
            public void condition(double[][] from, double[][] conditionals) {
                double[] x = from[0];
                for (int i = 0; i < x.length; i++) {
                    conditionals[0][i] = b1 * x[i] + b2 * x[i] / (1 + x[i] * x[i]) + forcing;
                }
            }
        };
    }

    @Override
    public Emission emission(Step step) {
        return new Squared(a, step.noiseSd(noiseSd));
    }

    /** y = x²/a + noiseSd·V. */
    private record Squared(double a, double noiseSd) implements Emission {
        @Override
        public void logLikelihood(double[][] states, double[] y, double[] out) {
            normalScores(states, 0, y[0], out);
            Kernels.multiply(out, out, out);
            Kernels.affine(out, -0.5, -Elementary.log(noiseSd) - Normal.LOG_SQRT_2_PI, out);
        }

        @Override
        public void normalScores(double[][] states, int component, double value, double[] out) {
            Arrays.fill(out, value / noiseSd);
            Kernels.addSquares(states[0], -1 / (a * noiseSd), out);
        }

        @Override
        public void draw(double[][] states, Rng random, double[][] out) {
            random.normals(out[0]);
            Kernels.affine(out[0], noiseSd, 0, out[0]);
            Kernels.addSquares(states[0], 1 / a, out[0]);
        }

        @Override
        public boolean moments(double[][] states, int component, double[] means, double[] variances) {
            Arrays.setAll(means, i -> states[0][i] * states[0][i] / a);
            Arrays.fill(variances, noiseSd * noiseSd);
            return true;
        }
    }
}
