package dev.undercurrent.filters;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.undercurrent.filters.spec.SmoothingSpec;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.random.RandomGenerator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A step that throws leaves its series as it was, wherever in the step it throws. */
class FailureTest {
    private static final double UNLUCKY = 13;

    enum Place {
        MOVE,
        LIKELIHOOD,
        SMOOTHER,
        FORECAST
    }

    /** A random walk that throws in one place when the tick's value is unlucky. */
    private record Fragile(Place place) implements ParticleModel.SeesStepWithObservations, ParticleModel.WithDensity {
        private void check(Place here, Context step) {
            boolean unlucky = here == Place.FORECAST
                    ? step.tick().size() == 0
                            && step.previousObservation()
                                    .filter(y -> y[0] == UNLUCKY)
                                    .isPresent()
                    : step.tick().size() > 0 && step.tick().value(0) == UNLUCKY;
            if (here == place && unlucky) {
                throw new IllegalStateException("unlucky");
            }
        }

        @Override
        public List<String> components() {
            return List.of("x");
        }

        @Override
        public void initialize(double[] state, RandomGenerator random) {
            state[0] = 10 + random.nextGaussian();
        }

        @Override
        public void move(double[] state, Context step, RandomGenerator random) {
            check(Place.MOVE, step);
            state[0] += random.nextGaussian();
        }

        @Override
        public double logTransition(double[] from, double[] to, Context step) {
            check(Place.SMOOTHER, step);
            return -0.5 * (to[0] - from[0]) * (to[0] - from[0]);
        }

        @Override
        public double logLikelihood(double[] state, double[] observation, Context step) {
            check(Place.LIKELIHOOD, step);
            return -0.5 * (observation[0] - state[0]) * (observation[0] - state[0]);
        }

        @Override
        public double[] observe(double[] state, Context step, RandomGenerator random) {
            check(Place.FORECAST, step);
            return new double[] {state[0] + random.nextGaussian()};
        }
    }

    private static Tick tick(int second, double value) {
        return Tick.of(value).at(Instant.ofEpochSecond(second)).numbered(second);
    }

    @ParameterizedTest
    @EnumSource
    void theTickIsRejectedAndChangesNothing(Place place) {
        Rule rule = Rule.builder(new Fragile(place))
                .forecast(1)
                .smoothing(SmoothingSpec.paris().lag(2))
                .build();
        Series series = new Series("a", rule);
        List<StepFailure> failures = new ArrayList<>();
        series.onFailure(failures::add);
        Runs.feed(series, List.of(tick(0, 10), tick(1, 11), tick(2, 12)));
        byte[] before = series.snapshot();

        assertThat(series.accept(tick(3, UNLUCKY), estimate -> {
                    throw new AssertionError(estimate);
                }))
                .hasValueSatisfying(rejection -> {
                    assertThat(rejection.reason()).isEqualTo(Rejection.Reason.FAILED);
                    assertThat(rejection.message()).contains("unlucky");
                });
        assertThat(series.snapshot()).isEqualTo(before);
        assertThat(failures)
                .singleElement()
                .satisfies(failure -> assertThat(failure.message()).contains("\"a\"", "13.0", "Fragile.check"));
        assertThat(Runs.feed(series, List.of(tick(3, 12))))
                .isEqualTo(Runs.feed(Series.restore("a", rule, before), List.of(tick(3, 12))));
    }

    @Test
    void aStatisticThatThrowsIsTreatedAlike() {
        Series series =
                new Series("a", Runs.rule(Examples.LEVEL).with(Statistic.sum("root", x -> Math.sqrt(12 - x[0]) / 0)));
        series.onFailure(failure -> {});
        byte[] before = series.snapshot();
        assertThat(series.accept(Tick.of(10), estimate -> {}).map(Rejection::reason))
                .contains(Rejection.Reason.FAILED);
        assertThat(series.snapshot()).isEqualTo(before);
    }

    @Test
    void aHeldTickThatFailsIsReported() {
        Series series = new Series(
                "a",
                Rule.builder(new Fragile(Place.LIKELIHOOD))
                        .grace(Duration.ofSeconds(1))
                        .build());
        List<StepFailure> failures = new ArrayList<>();
        series.onFailure(failures::add);
        assertThat(Runs.feed(series, List.of(tick(0, UNLUCKY), tick(1, 10))))
                .extracting(Estimate::status)
                .containsExactly(Status.RESET);
        assertThat(failures).singleElement().matches(StepFailure::restarted);
    }

    @Test
    void aConsumersOwnExceptionIsNoFailureOfTheStep() {
        Series series = new Series("a", Runs.rule(Examples.LEVEL));
        assertThatThrownBy(() -> series.accept(Tick.of(10), estimate -> {
                    throw new IllegalStateException("mine");
                }))
                .hasMessage("mine");
    }

    @Test
    void smoothingStopsAndNamesTheTick() {
        Rule rule = Rule.builder(new Fragile(Place.LIKELIHOOD)).build();
        assertThatThrownBy(() -> SmoothedSeries.of("a", rule, List.of(tick(0, 10), tick(1, UNLUCKY))))
                .hasMessageContaining("1970-01-01T00:00:01Z")
                .hasRootCauseMessage("unlucky");
    }

    @SuppressWarnings("unchecked") // It throws a checked exception undeclared, as Kotlin code may.
    private static <T extends Throwable> double sneak(Throwable thrown) throws T {
        throw (T) thrown;
    }

    @Test
    void aCheckedExceptionOrAFailedAssertionIsTreatedAlike() {
        for (Throwable thrown : List.of(new IOException("disk"), new AssertionError("never"))) {
            Series series = new Series("a", Runs.rule(Examples.LEVEL).with(Statistic.sum("s", x -> sneak(thrown))));
            List<StepFailure> failures = new ArrayList<>();
            series.onFailure(failures::add);
            byte[] before = series.snapshot();

            assertThat(series.accept(Tick.of(10), estimate -> {}).map(Rejection::reason))
                    .contains(Rejection.Reason.FAILED);
            assertThat(series.snapshot()).isEqualTo(before);
            assertThat(failures).extracting(StepFailure::cause).containsExactly(thrown);
        }
    }
}
