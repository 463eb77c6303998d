package dev.undercurrent.filters;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.undercurrent.filters.internal.filter.estimate.Detail;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Fits and online learning on data with the faults that real files have. */
class FaultyDataTest {
    private static final String SENSOR = "model: {type: local-level, processSd: 0.1, noiseSd: 0.2}";
    private static final String MARKET = "model: {type: stochastic-volatility, mu: -9, phi: 0.9, sigma: 0.3}";

    private static Fit fit(List<Tick> ticks, String... settings) {
        return Fitter.of(Runs.settings(settings)).fit("a", ticks);
    }

    private static double value(Fit fit, String parameter) {
        return fit.parameters().get(parameter).value();
    }

    private static List<Tick> prices(int count) {
        return Runs.simulate("transform: log-return, " + MARKET, count, 1).ticks();
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 250, 499})
    void aWildRowIsNamedOrLeftOut(int at) {
        List<Tick> ticks = Runs.simulate(SENSOR, 500, 1).ticks();
        double clean = value(fit(ticks, "model: local-level"), "noiseSd");
        ticks.set(at, Tick.of(9999));

        assertThat(fit(ticks, "model: local-level").warnings())
                .anyMatch(warning -> warning.matches(".*dominated.* ticks? " + at + "\\b.*"));
        assertThat(value(fit(ticks, "model: local-level, outliers: {}"), "noiseSd"))
                .isCloseTo(clean, withinPercentage(3));
    }

    @Test
    void aLastingJumpStartsTheLikelihoodAfreshAsItDoesTheFilter() {
        List<Tick> ticks = Runs.simulate(SENSOR, 500, 1).ticks();
        double clean = value(fit(ticks, "model: local-level"), "processSd");
        IntStream.range(250, 500).forEach(t -> ticks.set(t, Tick.of(ticks.get(t).value(0) + 30)));

        assertThat(value(fit(ticks, "model: local-level, outliers: {}"), "processSd"))
                .isCloseTo(clean, withinPercentage(5));
    }

    @Test
    void aSplitIsLeftOutWithoutComingBackInTheNextReturn() {
        List<Tick> ticks = prices(400);
        Fit clean = fit(ticks, "transform: log-return, model: stochastic-volatility");
        IntStream.range(200, 400).forEach(t -> ticks.set(t, Tick.of(ticks.get(t).value(0) / 4)));

        Fit found = fit(ticks, "transform: log-return, model: stochastic-volatility, outliers: {}");

        assertThat(clean.warnings()).isEmpty();
        assertThat(value(found, "sigma"))
                .isCloseTo(
                        value(clean, "sigma"),
                        within(0.4 * clean.parameters().get("sigma").standardError()));
        assertThat(found.warnings()).anyMatch(warning -> warning.contains("ticks 200 to 204"));
    }

    @Test
    void aHaltCountsAsMissing() {
        List<Tick> halted = prices(400);
        List<Tick> missing = new ArrayList<>(halted);
        halted.addAll(200, Collections.nCopies(50, halted.get(199)));
        missing.addAll(200, Collections.nCopies(50, Tick.of()));

        Fit found = fit(halted, "transform: log-return, model: stochastic-volatility");

        assertThat(found.parameters())
                .isEqualTo(fit(missing, "transform: log-return, model: stochastic-volatility")
                        .parameters());
        assertThat(found.warnings()).anyMatch(warning -> warning.contains("halt") && warning.contains("200 to 249"));
    }

    @Test
    void theRepeatsOfACoarseSensorAreNoHalt() {
        List<Tick> rounded =
                Runs.simulate("model: {type: local-level, processSd: 0.05, noiseSd: 0.2}", 2000, 1).ticks().stream()
                        .map(tick -> Tick.of(Math.rint(tick.value(0))))
                        .toList();

        assertThat(fit(rounded, "model: local-level").warnings()).noneMatch(warning -> warning.contains("halt"));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "model: local-trend",
                "model: local-trend, interval: 1d",
                "model: {type: linear-gaussian, transition: [[1, 1], [0, 1]], observation: [[1, 0]]}"
            })
    void aSteepRampIsFittedFromADiffuseStartThatTheFilterThenShares(String model) {
        Random random = new Random(1);
        List<Tick> ramp = IntStream.range(0, 200)
                .mapToObj(t -> Tick.of(1e4 + 300 * t + random.nextGaussian()).at(Instant.ofEpochSecond(3600L * t)))
                .toList();

        List<Estimate> found =
                Runs.feed(new Series("a", fit(ramp, model, "filter: kalman").rule()), ramp);

        assertThat(found).noneMatch(Estimate::lostTrack);
        assertThat(Runs.first(Runs.last(found)).mean()).isCloseTo(1e4 + 300 * 199, within(1.0));
        assertThat(Runs.first(Runs.last(found)).sd()).isLessThan(0.6);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 5, 40, 300})
    void aSpikeDoesNotSpoilTheNoiseThatIsLearnedOnline(int at) {
        List<double[]> values = Runs.simulate(SENSOR, 500, 1).values();
        values.get(at)[0] += 6000;

        for (String model : List.of("model: local-level", SENSOR)) {
            Estimate last = Runs.last(
                    Runs.run(Runs.rule(model, "learning: online-em, filter: {type: apf, particles: 200}"), values));
            assertThat(last.parameters().get("noiseSd")).as(model).isCloseTo(0.2, within(0.06));
            assertThat(last.parameters().get("processSd")).as(model).isCloseTo(0.1, within(0.06));
        }
    }

    @Test
    void noiseThatGrowsForGoodIsLearnedInSpiteOfThePause() {
        List<double[]> values = new ArrayList<>(Runs.simulate(SENSOR, 200, 1).values());
        values.addAll(Runs.simulate("model: {type: local-level, processSd: 0.1, noiseSd: 20}", 1500, 2)
                .values());

        Estimate last = Runs.last(
                Runs.run(Runs.rule(SENSOR, "learning: online-em, filter: {type: apf, particles: 200}"), values));

        assertThat(last.parameters().get("noiseSd")).isCloseTo(20, withinPercentage(30));
    }

    @Test
    void aStuckSensorDoesNotTeachThatThereIsNoNoise() {
        List<double[]> values = new ArrayList<>(Runs.simulate(SENSOR, 200, 1).values());
        values.addAll(Collections.nCopies(1000, Runs.last(values)));

        assertThat(Runs.last(Runs.run(Runs.rule(SENSOR, "learning: online-em, filter: {particles: 100}"), values))
                        .parameters()
                        .get("noiseSd"))
                .isCloseTo(0.2, within(0.06));
    }

    /** Every third step of a simulation is a series whose gaps are all three intervals. */
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "poisson-counts, mu: 3, phi: 0.95, sigma: 0.2 | poisson-counts, mu: 3, phi: 0.7, sigma: 0.4 | phi | 0.95 | 0.02",
                "poisson-counts, mu: 3, phi: 0.95, sigma: 0.2 | poisson-counts, mu: 3, phi: 0.7, sigma: 0.4 | sigma | 0.2 | 0.03",
                "local-trend, processSd: 1, slopeSd: 0.5, noiseSd: 0.3 | local-trend, processSd: 1, slopeSd: 2, noiseSd: 0.3 | slopeSd | 0.5 | 0.12"
            })
    void onlineLearningNeedsNoGapOfOneInterval(
            String truth, String start, String parameter, double expected, double tolerance) {
        List<Tick> all =
                Runs.simulate("model: {type: " + truth + "}", 15_000, 1).ticks();
        List<Tick> ticks = IntStream.range(0, 5000)
                .mapToObj(t -> all.get(3 * t).at(Instant.ofEpochSecond(180L * t)))
                .toList();
        Rule rule = Runs.rule("model: {type: " + start
                + "}, interval: 1m, learning: online-em, smoothing: none, filter: {type: apf, particles: 200}");

        assertThat(Runs.last(Runs.feed(new Series("a", rule), ticks))
                        .parameters()
                        .get(parameter))
                .isCloseTo(expected, within(tolerance));
    }

    @Test
    void aFilterOfReturnsSaysThatItIsLostDuringAHaltAndDoesNotRestart() {
        List<Tick> halted = prices(400);
        halted.addAll(200, Collections.nCopies(50, halted.get(199)));
        Rule rule = Runs.rule(
                "transform: log-return", "model: {type: stochastic-volatility, mu: -9, phi: 0.95, sigma: 0.2}");
        List<Estimate> found = Runs.feed(new Series("s", rule), halted);

        assertThat(found.subList(0, 204)).noneMatch(Estimate::lostTrack);
        assertThat(found.subList(204, 250))
                .allMatch(estimate -> estimate.lostTrack() && estimate.status() == Status.OK);
        assertThat(found.subList(300, 450)).noneMatch(Estimate::lostTrack);
    }

    @Test
    void aParticleSmootherThatCollapsesAroundAStepSaysSoAndKeepsItsSpread() {
        String model = "model: {type: local-level, processSd: 0.1, noiseSd: 1}";
        Runs.Sample sample = Runs.simulate(model, 400, 1);
        IntStream.range(200, 400)
                .forEach(t -> sample.ticks().set(t, Tick.of(sample.values().get(t)[0] + 8)));
        List<Estimate> found = Runs.smooth(Runs.rule(model), sample);
        double exactSd = Runs.first(
                        Runs.smooth(Runs.rule(model, "filter: kalman"), sample).get(100))
                .sd();

        assertThat(found).allMatch(estimate -> Runs.first(estimate).sd() > exactSd / 4);
        assertThat(found.subList(0, 150)).noneMatch(Estimate::lostTrack);
        assertThat(found.subList(190, 200)).anyMatch(Estimate::lostTrack);
    }

    @Test
    void aLearnersFirstEstimateAllowsForNoiseThatItHasNotSeen() {
        Marginal first = Runs.first(Runs.run(Runs.rule("model: local-level", "learning: online-em"), Runs.scalars(48.8))
                .get(0));

        assertThat(first.sd()).isBetween(3.0, 7.0);
    }

    /** The level jumps and the noise is heavy-tailed, so that runs of misses decide when the track is lost. */
    @Test
    void leavingOutIntervalsAndPitValuesChangesNothingElse() {
        String model = "model: {type: local-level, processSd: 0.05, noiseSd: 1, degreesOfFreedom: 3}";
        List<double[]> values = Runs.simulate(model, 1000, 1).values();
        IntStream.range(0, values.size()).forEach(t -> values.get(t)[0] += 9 * Math.floorDiv(t, 200));
        Map<String, Object> trimmed = Runs.settings(model);
        trimmed.put(Detail.KEY, Detail.NONE);
        List<Estimate> whole = Runs.run(Runs.rule(model), values);
        Function<Estimate, String> kept = estimate -> estimate.status() + " " + estimate.lostTrack() + " "
                + Runs.first(estimate).mean() + " " + estimate.logLikelihood();
        assertThat(whole).anyMatch(Estimate::lostTrack);
        assertThat(Runs.run(Rule.of(trimmed), values).stream().map(kept))
                .containsExactlyElementsOf(whole.stream().map(kept).toList());
    }
}
