package dev.undercurrent.filters.internal.model;

import dev.undercurrent.filters.internal.math.Covariance;
import dev.undercurrent.filters.internal.math.Elementary;
import dev.undercurrent.filters.internal.math.LinearMap;
import dev.undercurrent.filters.internal.math.Matrices;
import dev.undercurrent.filters.internal.math.Normal;
import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.settings.Settings;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import org.ejml.data.DMatrixRMaj;

/**
 * The returns of two assets, whose covariance is x·xᵀ + baseCovariance for a hidden x′ = transition·x + noise. Gorynin
 * (2017), equations 3.53 and 3.54. As x and −x look alike, the covariance's entries are components of the state too.
 */
final class TwoAssetVolatility implements Model, Emission {
    private static final int FIRST = 2;
    private static final int SECOND = 3;
    private static final int BOTH = 4;

    private final DMatrixRMaj base;
    private final Transition prior;
    private final Transition transition;
    private final boolean stable;

    TwoAssetVolatility(Settings settings) {
        LinearMap dynamics = new LinearMap(
                settings.matrix("transition", 2, 2),
                Matrices.column(0, 0),
                settings.covariance("processCovariance", 2));
        Covariance floor = settings.covariance("baseCovariance", 2);
        if (floor.singular()) {
            throw settings.error("baseCovariance", "is singular, so returns have no density");
        }
        base = floor.matrix();
        Optional<LinearMap> stationary = LinearGaussian.limit(dynamics);
        stable = stationary.isPresent();
        prior = new Factors(stationary.orElse(LinearMap.constant(dynamics.offset(), dynamics.noise())));
        transition = new Factors(dynamics);
    }

    static List<Parameter> parameters(Settings settings, IntFunction<DataSummary> data) {
        double first = data.apply(0).variance();
        double second = data.apply(1).variance();
        double both = Math.sqrt(first * second);
        return List.of(
                new Parameter("transition", Domain.STRUCTURED, List.of(List.of(0.9, 0.0), List.of(0.0, 0.9))),
                new Parameter(
                        "processCovariance",
                        Domain.COVARIANCE,
                        List.of(List.of(first / 10, both / 50), List.of(both / 50, second / 10))),
                new Parameter(
                        "baseCovariance",
                        Domain.COVARIANCE,
                        List.of(List.of(first / 2, both / 10), List.of(both / 10, second / 2))));
    }

    /** A linear transition of the two factors, from which the other columns follow. */
    private final class Factors implements Transition {
        private final LinearTransition linear;

        Factors(LinearMap map) {
            linear = new LinearTransition(map);
        }

        @Override
        public void condition(double[][] from, Step step, double[][] law) {
            linear.condition(from, step, law);
        }

        @Override
        public boolean dependsOnStep() {
            return false;
        }

        @Override
        public void draw(double[][] law, Rng random, double[][] to) {
            linear.draw(law, random, Arrays.copyOf(to, 2));
            derive(to);
        }

        @Override
        public boolean hasDensity() {
            return linear.hasDensity();
        }

        @Override
        public void logDensity(double[][] law, double[][] states, double[] out) {
            linear.logDensity(Arrays.copyOf(law, 2), states, out);
        }
    }

    @Override
    public List<String> components() {
        return List.of("factor0", "factor1", "variance0", "variance1", "covariance");
    }

    @Override
    public int freeComponents() {
        return 2;
    }

    @Override
    public void derive(double[][] states) {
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
    public Optional<Transition> stationaryLaw() {
        return Optional.of(prior).filter(law -> stable);
    }

    @Override
    public Emission emission() {
        return this;
    }

    @Override
    public int size() {
        return 2;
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
}
