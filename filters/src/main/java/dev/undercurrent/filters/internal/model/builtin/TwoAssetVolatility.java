package dev.undercurrent.filters.internal.model.builtin;

import dev.undercurrent.filters.internal.math.Covariance;
import dev.undercurrent.filters.internal.math.Elementary;
import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.LinearMap;
import dev.undercurrent.filters.internal.math.Matrices;
import dev.undercurrent.filters.internal.math.Normal;
import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.model.Capability;
import dev.undercurrent.filters.internal.model.DerivedComponents;
import dev.undercurrent.filters.internal.model.Emission;
import dev.undercurrent.filters.internal.model.Model;
import dev.undercurrent.filters.internal.model.ModelFamily;
import dev.undercurrent.filters.internal.model.StateLayout;
import dev.undercurrent.filters.internal.model.Step;
import dev.undercurrent.filters.internal.model.Transition;
import dev.undercurrent.filters.internal.model.linear.LinearTransition;
import dev.undercurrent.filters.internal.model.parameter.DataSummary;
import dev.undercurrent.filters.internal.model.parameter.Domain;
import dev.undercurrent.filters.internal.model.parameter.Parameter;
import dev.undercurrent.filters.internal.model.parameter.ParameterVector;
import dev.undercurrent.filters.internal.model.parameter.Shape;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntFunction;
import org.ejml.data.DMatrixRMaj;

/**
 * The returns of two assets, whose covariance is x·xᵀ + baseCovariance for a hidden x′ = transition·x + noise. Gorynin
 * (2017), equations 3.53 and 3.54. As x and −x look alike, the covariance's entries are components of the state too.
 */
public final class TwoAssetVolatility extends Model implements Emission {
    private static final int FIRST = 2;
    private static final int SECOND = 3;
    private static final int BOTH = 4;

    private static final Parameter TRANSITION = Parameter.of("transition", Shape.square(2), Domain.STRUCTURED)
            .startingAt(new double[] {0.9, 0}, new double[] {0, 0.9});
    private static final Parameter PROCESS_COVARIANCE = Parameter.of(
                    "processCovariance", Shape.square(2), Domain.COVARIANCE)
            .startingFrom((data, others) -> fractionOf(data, 10));
    private static final Parameter BASE_COVARIANCE = Parameter.of(
                    "baseCovariance", Shape.square(2), Domain.fullCovariance("returns"))
            .startingFrom((data, others) -> fractionOf(data, 2));

    public static final ModelFamily FAMILY =
            ModelFamily.of(TwoAssetVolatility::new, TRANSITION, PROCESS_COVARIANCE, BASE_COVARIANCE);

    private final DMatrixRMaj base;
    private final Transition prior;
    private final Transition transition;

    private TwoAssetVolatility(ParameterVector values) {
        super(StateLayout.of("factor0", "factor1", "variance0", "variance1", "covariance"), 2);
        LinearMap dynamics = new LinearMap(
                values.matrix(TRANSITION), Matrices.column(0, 0), new Covariance(values.matrix(PROCESS_COVARIANCE)));
        base = values.matrix(BASE_COVARIANCE);
        Optional<LinearMap> stationary = dynamics.stationary();
        prior = new Factors(stationary.orElse(LinearMap.constant(dynamics.offset(), dynamics.noise())));
        transition = new Factors(dynamics);
        capabilities
                .add(Capability.DERIVED_COMPONENTS, new DerivedComponents(2, this::derive))
                .addOptional(Capability.STATIONARY, stationary.isPresent() ? Optional.of(prior) : Optional.empty());
    }

    /** The returns' variances over a divisor, with a correlation of one fifth, since a fit would keep one of zero. */
    private static DMatrixRMaj fractionOf(IntFunction<DataSummary> data, double divisor) {
        double first = data.apply(0).variance();
        double second = data.apply(1).variance();
        double both = Math.sqrt(first * second) / (5 * divisor);
        return new DMatrixRMaj(new double[][] {{first / divisor, both}, {both, second / divisor}});
    }

    /** A linear transition of the two factors, from which the other columns follow. */
    private final class Factors implements Transition {
        private final LinearTransition linear;

        Factors(LinearMap map) {
            linear = new LinearTransition(map);
        }

        @Override
        public void condition(double[][] from, double[][] conditionals) {
            linear.condition(from, conditionals);
        }

        @Override
        public void draw(double[][] conditionals, Rng random, double[][] to) {
            linear.draw(conditionals, random, Arrays.copyOf(to, 2));
            derive(to);
        }

        @Override
        public Density density() {
            return linear.density();
        }

        @Override
        public void logDensity(double[][] conditionals, double[][] states, double[] out) {
            linear.logDensity(Arrays.copyOf(conditionals, 2), states, out);
        }
    }

    private void derive(double[][] states) {
        for (int i = 0; i < states[0].length; i++) {
            states[FIRST][i] = states[0][i] * states[0][i] + base.get(0, 0);
            states[SECOND][i] = states[1][i] * states[1][i] + base.get(1, 1);
            states[BOTH][i] = states[0][i] * states[1][i] + base.get(0, 1);
        }
    }

    @Override
    public Transition prior(Step step) {
        return prior;
    }

    @Override
    public Transition transition(Step step) {
        return transition;
    }

    @Override
    public Emission emission(Step step) {
        return this;
    }

    @Override
    public void logLikelihood(double[][] states, double[] y, double[] out) {
        int[] present = Matrices.present(y);
        double seen = y[present[0]];
        for (int i = 0; i < out.length; i++) {
            double variance = states[FIRST + present[0]][i];
            out[i] = -0.5 * (seen * seen / variance + Elementary.log(variance)) - Normal.LOG_SQRT_2_PI;
            if (present.length == 2) {
                double slope = states[BOTH][i] / variance;
                double rest = states[SECOND][i] - slope * states[BOTH][i];
                out[i] -= 0.5 * ((y[1] - slope * seen) * (y[1] - slope * seen) / rest + Elementary.log(rest))
                        + Normal.LOG_SQRT_2_PI;
            }
        }
    }

    @Override
    public void normalScores(double[][] states, int component, double value, double[] out) {
        Arrays.setAll(out, i -> value / Math.sqrt(states[FIRST + component][i]));
    }

    @Override
    public void draw(double[][] states, Rng random, double[][] out) {
        for (int i = 0; i < out[0].length; i++) {
            double slope = states[BOTH][i] / states[FIRST][i];
            out[0][i] = Math.sqrt(states[FIRST][i]) * random.normal();
            out[1][i] = slope * out[0][i]
                    + Math.sqrt(Math.max(0, states[SECOND][i] - slope * states[BOTH][i])) * random.normal();
        }
    }

    @Override
    public boolean moments(double[][] states, int component, double[] means, double[] variances) {
        Arrays.fill(means, 0);
        Kernels.copy(states[FIRST + component], variances);
        return true;
    }
}
