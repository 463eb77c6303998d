package dev.undercurrent.filters;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.hipparchus.special.Gamma;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Steps whose tick lies beyond the particles, against exact filters, and the fresh start of a filter that stays lost. */
class RescueTest {
    private static final String SENSOR = "model: {type: local-level, processSd: 0.03, noiseSd: 0.2}";
    private static final String NEVER = "resetAfterLost: 0";
    private static final int JUMP_AT = 50;

    private static List<double[]> jumping(String model, double by, int steps) {
        List<double[]> values = Runs.simulate(model, steps, 1).values();
        values.subList(JUMP_AT, steps).forEach(value -> value[0] += by);
        return values;
    }

    private static List<Long> resets(List<Estimate> estimates) {
        return estimates.stream()
                .filter(estimate -> estimate.status() == Status.RESET)
                .map(Estimate::step)
                .toList();
    }

    @ParameterizedTest
    @ValueSource(strings = {"sir", "guided", "apf", "sqmc"})
    void particlesFollowAStepAsTheKalmanFilterDoes(String filter) {
        List<double[]> values = jumping(SENSOR, 10, 120);
        List<Estimate> exact = Runs.run(Runs.rule(SENSOR, NEVER, "filter: kalman"), values);
        List<Estimate> found = Runs.run(Runs.rule(SENSOR, NEVER, "filter: " + filter), values);
        List<Estimate> textbook =
                Runs.run(Runs.rule(SENSOR, NEVER, "filter: {rescue: false, type: " + filter + "}"), values);

        assertThat(found.subList(0, JUMP_AT)).isEqualTo(textbook.subList(0, JUMP_AT));
        assertThat(found.get(JUMP_AT).lostTrack()).isTrue();
        assertThat(Runs.first(found.get(JUMP_AT + 5)).mean())
                .isCloseTo(Runs.first(exact.get(JUMP_AT + 5)).mean(), within(0.5));
        assertThat(Runs.rms(
                        40,
                        k -> Runs.first(found.get(80 + k)).mean()
                                - Runs.first(exact.get(80 + k)).mean()))
                .isLessThan(0.03);
        assertThat(Runs.first(textbook.get(80)).mean())
                .isLessThan(Runs.first(exact.get(80)).mean() - 1);
    }

    @Test
    void theMonteCarloErrorsOfARescueCoverTheExactAnswers() {
        List<double[]> values = jumping(SENSOR, 10, JUMP_AT + 8);
        List<Estimate> exact = Runs.run(Runs.rule(SENSOR, NEVER, "filter: kalman"), values);
        Rule rule = Runs.rule(SENSOR, NEVER);
        List<List<Estimate>> runs = IntStream.range(0, 60)
                .mapToObj(run -> Runs.run(new Series("run " + run, rule), values))
                .toList();

        for (int t : new int[] {JUMP_AT, JUMP_AT + 2, JUMP_AT + 7}) {
            double means = Runs.rms(
                    60,
                    run -> (Runs.first(runs.get(run).get(t)).mean()
                                    - Runs.first(exact.get(t)).mean())
                            / Runs.first(runs.get(run).get(t)).mcError().orElseThrow());
            double likelihoods = Runs.rms(
                    60,
                    run -> (runs.get(run).get(t).logLikelihood() - exact.get(t).logLikelihood())
                            / runs.get(run).get(t).logLikelihoodMcError().orElseThrow());
            Runs.figure(
                    "%d steps after a rescue, errors are %.2f and %.2f of those reported",
                    t - JUMP_AT, means, likelihoods);
            assertThat(means).isBetween(0.3, 1.5);
            assertThat(likelihoods).isBetween(0.05, 1.3);
        }
    }

    /** The first step's prediction is the normal prior itself, so quadrature gives the very answer that tempering should. */
    @ParameterizedTest
    @ValueSource(doubles = {150, 2000, 1e6})
    void temperingFindsThePosteriorOfACountAtAnyDistance(double count) {
        Estimate found = Runs.run(
                        Runs.rule("model: {type: poisson-counts, mu: 3, phi: 0.6, sigma: 0.16}"), Runs.scalars(count))
                .get(0);

        double[] x = IntStream.range(0, 400_000).mapToDouble(i -> 3 + i * 3e-5).toArray();
        double[] logs = Arrays.stream(x)
                .map(at -> Math.log(3e-5 / (0.2 * Math.sqrt(2 * Math.PI)))
                        - 0.5 * Math.pow((at - 3) / 0.2, 2)
                        + count * at
                        - Math.exp(at)
                        - Gamma.logGamma(count + 1))
                .toArray();
        double peak = Arrays.stream(logs).max().orElseThrow();
        double total = Runs.mean(x.length, i -> Math.exp(logs[i] - peak));
        double mean = Runs.mean(x.length, i -> Math.exp(logs[i] - peak) * x[i]) / total;
        double sd = Math.sqrt(Runs.mean(x.length, i -> Math.exp(logs[i] - peak) * Math.pow(x[i] - mean, 2)) / total);

        assertThat(Runs.first(found).mean()).isCloseTo(mean, within(0.2 * sd));
        assertThat(Runs.first(found).sd()).isCloseTo(sd, withinPercentage(12));
        assertThat(found.logLikelihood()).isCloseTo(peak + Math.log(total * x.length), within(1.0));
    }

    @Test
    void temperingKeepsBothModesOfAPosteriorThatHasTwo() {
        Estimate found = Runs.run(Runs.rule("model: {type: kitagawa, initialSd: 2, noiseSd: 0.1}"), Runs.scalars(5))
                .get(0);

        // x²/20 is 5 at ±10, five standard deviations out on both sides.
        assertThat(Runs.first(found).lower()).isCloseTo(-10, within(0.5));
        assertThat(Runs.first(found).upper()).isCloseTo(10, within(0.5));
    }

    @Test
    void aSmoothedStateKeepsItsSpreadAcrossARescue() {
        List<double[]> values = jumping(SENSOR, 10, 70);
        List<Estimate> before = Runs.smooth(
                Runs.rule(SENSOR, "filter: kalman"),
                new Runs.Sample(
                        List.of(),
                        List.of(),
                        List.of(),
                        values.subList(0, JUMP_AT).stream().map(Tick::of).toList()));

        Marginal found = Runs.firstSmoothed(
                Runs.run(Runs.rule(SENSOR, "smoothing: {lag: 3}"), values).get(JUMP_AT));

        // It is given the ticks before the rescue.
        Marginal exact = Runs.first(before.get(JUMP_AT - 3));
        assertThat(found.mean()).isCloseTo(exact.mean(), within(0.3 * exact.sd()));
        assertThat(found.sd()).isCloseTo(exact.sd(), withinPercentage(20));
    }

    @Test
    void smoothingSaysWhichEarlierStepsASpikeHasDragged() {
        Runs.Sample sample = Runs.simulate(SENSOR, 200, 1);
        sample.ticks().set(100, Tick.of(6000));
        List<Estimate> smoothed = Runs.smooth(Runs.rule(SENSOR, "filter: kalman"), sample);

        assertThat(smoothed.get(10).lostTrack()).isFalse();
        IntStream.range(0, 200)
                .filter(t -> !smoothed.get(t).lostTrack())
                .forEach(t -> assertThat(Runs.first(smoothed.get(t)).mean())
                        .isCloseTo(sample.states().get(t)[0], within(0.5)));
    }

    @ParameterizedTest
    @ValueSource(strings = {"sir", "kalman", "gauss-hermite"})
    void aFilterThatStaysLostStartsAfreshOnce(String filter) {
        String stiff = "model: {type: local-level, processSd: 0.001, noiseSd: 0.2}";
        List<double[]> values = jumping(stiff, 100, 200);

        List<Estimate> found = Runs.run(Runs.rule(stiff, "filter: " + filter), values);

        assertThat(resets(found)).containsExactly(JUMP_AT + 20L);
        assertThat(found.subList(JUMP_AT, JUMP_AT + 20)).allMatch(Estimate::lostTrack);
        assertThat(Runs.first(Runs.last(found)).mean()).isCloseTo(Runs.last(values)[0], within(0.8));
        assertThat(resets(Runs.run(Runs.rule(stiff, NEVER, "filter: " + filter), values)))
                .isEmpty();
    }

    @Test
    void aStepThatHeavyTailsExplainAwayIsNoticed() {
        String robust = "model: {type: local-level, processSd: 0.001, noiseSd: 0.2, degreesOfFreedom: 2}";
        List<Estimate> found = Runs.run(Runs.rule(robust), jumping(robust, 10, 120));

        assertThat(found.get(JUMP_AT + 12).lostTrack()).isTrue();
        assertThat(resets(found)).hasSize(1);
    }

    @Test
    void freshStartsDoNotKeepAFilterFromOutgrowingANarrowPrior() {
        List<Estimate> found = Runs.run(
                Runs.rule("model: {type: local-trend, processSd: 0, slopeSd: 0.001, noiseSd: 1}, filter: kalman"),
                Runs.scalars(IntStream.range(0, 3000).mapToDouble(t -> 1e4 * t).toArray()));

        assertThat(resets(found)).hasSizeBetween(1, 5);
        assertThat(Runs.last(found).lostTrack()).isFalse();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "filter: {particles: 50}",
                "filter: {particles: 50, type: apf}, smoothing: {lag: 2}, learning: online-em",
                "filter: {particles: 30}, variance: paris",
                "filter: kalman"
            })
    void aRestoreAtAnyStepOfARecoveryChangesNothing(String settings) {
        Rule rule = Runs.rule(SENSOR, settings);
        List<double[]> values = jumping(SENSOR, 500, 90);
        List<Estimate> whole = Runs.run(rule, values);

        Series series = new Series("a", rule);
        for (int t = 0; t < values.size(); t++) {
            assertThat(Runs.run(series, values.subList(t, t + 1))).containsExactly(whole.get(t));
            series = Series.restore("a", rule, series.snapshot());
        }
        assertThat(resets(whole)).isNotEmpty();
    }

    @Test
    void aCounterThatRestartsOrBlinksLosesOneTick() {
        Rule rule = Runs.rule("transform: difference, model: {type: poisson-counts, mu: 3.9, phi: 0.9, sigma: 0.05}");
        List<Estimate> found = Runs.run(rule, Runs.scalars(5e9, 5e9 + 50, 7, 58, 0, 110, 163));

        assertThat(found)
                .extracting(Estimate::status)
                .containsExactly(
                        Status.MISSING, Status.OK, Status.OUTLIER, Status.OK, Status.OUTLIER, Status.OK, Status.OK);
        assertThat(List.of(found.get(3), found.get(5), found.get(6)))
                .extracting(estimate -> estimate.observed()[0])
                .containsExactly(51.0, 52.0, 53.0);
    }

    @ParameterizedTest
    @ValueSource(strings = {Examples.KITAGAWA, Examples.ARCH})
    void aPredictionThatIsFarFromNormalIsNoWorseForRescues(String model) {
        Runs.Sample sample = Runs.simulate(model, 5000, 1);
        ToDoubleFunction<Boolean> error = rescue -> Runs.squaredError(
                Runs.run(
                        Runs.rule(
                                model,
                                "smoothing: none, variance: none, filter: {particles: 300, rescue: " + rescue + "}"),
                        sample.values()),
                sample);

        assertThat(error.applyAsDouble(true)).isLessThan(1.03 * error.applyAsDouble(false));
    }
}
