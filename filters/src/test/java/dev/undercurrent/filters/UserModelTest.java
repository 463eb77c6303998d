package dev.undercurrent.filters;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Instant;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class UserModelTest {
    /** {@link Examples#SCALAR}, one particle at a time. */
    public static final class Autoregressive implements ParticleModel.Stationary, ParticleModel.WithDensity {
        private final double phi;

        public Autoregressive(ParticleModel.Parameters parameters) {
            phi = parameters.number("phi", -1, 1);
        }

        @Override
        public List<String> components() {
            return List.of("x");
        }

        @Override
        public void initialize(double[] state, RandomGenerator random) {
            state[0] = 0.5 / Math.sqrt(1 - phi * phi) * random.nextGaussian();
        }

        @Override
        public void move(double[] state, ParticleModel.Context step, RandomGenerator random) {
            state[0] = phi * state[0] + 0.5 * random.nextGaussian();
        }

        @Override
        public double logTransition(double[] from, double[] to, ParticleModel.Context step) {
            return -2 * Math.pow(to[0] - phi * from[0], 2) - Math.log(0.5 * Math.sqrt(2 * Math.PI));
        }

        @Override
        public double logLikelihood(double[] state, double[] observation) {
            return Math.log(Quadrature.normal(observation[0], state[0], 1));
        }

        @Override
        public double[] observe(double[] state, RandomGenerator random) {
            return new double[] {state[0] + random.nextGaussian()};
        }
    }

    private static final String MODEL = "model: {type: '" + Autoregressive.class.getName() + "', phi: 0.9}";

    @ParameterizedTest
    @ValueSource(
            strings = {"sir", "guided", "apf", "sqmc", "isir, particles: 150, reweighted: true", "cgomsm, iterations: 5"
            })
    void itMatchesKalmanUnderEveryFilterThatCanRunIt(String filter) {
        List<double[]> values = Runs.simulate(Examples.SCALAR, 100, 1).values();
        List<Estimate> exact = Runs.run(Runs.rule(Examples.SCALAR, "filter: kalman"), values);
        List<Estimate> ours = Runs.run(Runs.rule(MODEL, "filter: {type: " + filter + "}"), values);
        assertThat(Runs.rms(
                        100,
                        t -> Runs.first(ours.get(t)).mean()
                                - Runs.first(exact.get(t)).mean()))
                .isLessThan(0.15);
    }

    @Test
    void gibbsSamplingSmoothsItAsKalmanDoes() {
        List<Tick> ticks = Runs.simulate(Examples.SCALAR, 20, 1).values().stream()
                .map(Tick::of)
                .toList();
        List<Estimate> exact = SmoothedSeries.of("a", Runs.rule(Examples.SCALAR, "filter: kalman"), ticks)
                .estimates();
        List<Estimate> ours = SmoothedSeries.of("a", Runs.rule(MODEL), ticks, SmoothingMethod.gibbs(400))
                .estimates();
        assertThat(Runs.rms(
                        20,
                        t -> Runs.first(ours.get(t)).mean()
                                - Runs.first(exact.get(t)).mean()))
                .isLessThan(0.08);
    }

    @Test
    void whatItCannotDoIsRefusedByName() {
        assertThatThrownBy(() -> Runs.rule(MODEL, "filter: kalman"))
                .hasMessageContaining("kalman")
                .hasMessageContaining("cannot");
        assertThatThrownBy(() -> Runs.rule(MODEL, "interval: 1s")).hasMessageContaining("cannot span gaps");
        assertThatThrownBy(() -> Runs.rule(MODEL.replace("0.9", "0.9, rho: 1"))).hasMessageContaining("model.rho");
        assertThatThrownBy(() -> Runs.rule("model: java.lang.String")).hasMessageContaining("ParticleModel");
    }

    /** Throws at the value 13. */
    public static final class Superstitious implements ParticleModel {
        @Override
        public List<String> components() {
            return List.of("x");
        }

        @Override
        public void initialize(double[] state, RandomGenerator random) {
            state[0] = random.nextGaussian();
        }

        @Override
        public void move(double[] state, ParticleModel.Context step, RandomGenerator random) {
            state[0] += random.nextGaussian();
        }

        @Override
        public double logLikelihood(double[] state, double[] observation) {
            if (observation[0] == 13) {
                throw new IllegalStateException("unlucky");
            }
            return -Math.abs(state[0] - observation[0]);
        }
    }

    @Test
    void anExceptionOnAHeldTickRestartsTheSeriesAndBlocksNothing() {
        Series series = new Series("a", Runs.rule("grace: 1s, model: '" + Superstitious.class.getName() + "'"));
        List<Estimate> found = Runs.feed(
                series,
                IntStream.range(0, 4)
                        .mapToObj(t -> Tick.of(t % 2 * 13.0).at(Instant.ofEpochSecond(t)))
                        .toList());
        series.release(found::add);
        assertThat(found)
                .extracting(Estimate::status)
                .containsExactly(Status.OK, Status.RESET, Status.OK, Status.RESET);
    }
}
