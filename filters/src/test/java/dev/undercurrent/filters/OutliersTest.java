package dev.undercurrent.filters;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.undercurrent.filters.internal.series.rule.FilterTypes;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Glitches, jumps, missing values and transforms. */
@Tag("slow")
class OutliersTest {
    private static final String GATE = "outliers: {threshold: 6, resetAfter: 4}";

    /** Built once, as some filters train when they are. */
    private static final Map<String, Rule> UNGATED = new HashMap<>();

    private static Rule ungated(String filter, String model) {
        return UNGATED.computeIfAbsent(model + ", filter: " + filter, Runs::rule);
    }

    private static Rule gated(String filter, String model) {
        Map<String, Object> settings = ungated(filter, model).settings();
        settings.putAll(Runs.settings(GATE));
        return Rule.of(settings);
    }

    static Stream<Arguments> levelFilters() {
        return Stream.of(Examples.LEVEL, "model: {type: local-trend, processSd: 0.3, slopeSd: 0.05, noiseSd: 1}")
                .flatMap(model -> new TreeSet<>(FilterTypes.names())
                        .stream()
                                .filter(filter -> Examples.paired(model, filter).isPresent())
                                .map(filter -> Arguments.of(filter, model)));
    }

    @ParameterizedTest
    @MethodSource("levelFilters")
    void oneGlitchMovesTheLevelByLessThanOneSd(String filter, String model) {
        List<double[]> values = Runs.simulate(model, 60, 1).values();
        values.get(30)[0] = 1e6;
        List<Estimate> found = Runs.run(gated(filter, model), values);
        assertThat(found.stream().filter(estimate -> estimate.status() != Status.OK))
                .singleElement()
                .satisfies(glitch -> {
                    assertThat(glitch.status()).isEqualTo(Status.OUTLIER);
                    assertThat(glitch.pit()[0]).isGreaterThan(0.999);
                    assertThat(Runs.first(glitch).mean())
                            .isCloseTo(
                                    Runs.first(found.get(29)).mean(),
                                    within(Runs.first(found.get(29)).sd()));
                });
    }

    @ParameterizedTest
    @MethodSource("levelFilters")
    void aLastingJumpRestartsTheSeriesAtTheNewLevel(String filter, String model) {
        Runs.Sample sample = Runs.simulate(model, 60, 1);
        sample.values().subList(30, 60).forEach(value -> value[0] += 100);
        List<Estimate> found = Runs.run(gated(filter, model), sample.values());
        assertThat(found.subList(30, 36).stream().map(Estimate::status))
                .containsExactly(
                        Status.OUTLIER, Status.OUTLIER, Status.OUTLIER, Status.OUTLIER, Status.RESET, Status.OK);
        for (int t = 34; t < 60; t++) {
            assertThat(found.get(t).step()).isEqualTo(t);
            assertThat(Runs.first(found.get(t)).mean())
                    .isCloseTo(
                            sample.states().get(t)[0] + 100,
                            within(3.5 * Runs.first(found.get(t)).sd()));
        }
    }

    @ParameterizedTest
    @MethodSource("levelFilters")
    void withNoGateAFilterThatHasLostTrackSaysSo(String filter, String model) {
        List<double[]> values = Runs.simulate(model, 40, 1).values();
        values.subList(30, 40).forEach(value -> value[0] += 100);
        List<Estimate> found = Runs.run(ungated(filter, model), values);
        assertThat(found).allMatch(estimate -> estimate.status() == Status.OK);
        assertThat(found.subList(0, 30)).noneMatch(Estimate::lostTrack);
        assertThat(found.get(32).lostTrack()).isTrue();
    }

    @Test
    void aSharpSensorDoesNotMakeSirGateOrdinaryMoves() {
        Rule rule = Runs.rule("model: {type: local-level, processSd: 1, noiseSd: 0.01}", GATE);
        assertThat(Runs.last(Runs.run(rule, Runs.scalars(0, 5))).status()).isEqualTo(Status.OK);
        assertThat(Runs.last(Runs.run(rule, Runs.scalars(0, 7))).status()).isEqualTo(Status.OUTLIER);
    }

    @Test
    void aWildFirstValueDoesNotSpoilTheSeriesEvenWithNoGate() {
        List<double[]> values = new ArrayList<>(Runs.scalars(1e90));
        values.addAll(Collections.nCopies(15, new double[] {5}));
        List<Estimate> found =
                Runs.run(Runs.rule("model: {type: local-level, processSd: 1, noiseSd: 1}", "filter: kalman"), values);
        assertThat(found.get(11).status()).isEqualTo(Status.RESET);
        assertThat(Runs.first(Runs.last(found)).mean()).isCloseTo(5, within(1e-9));
    }

    @Test
    void aLevelThatStartsAtItsFirstValueHasNoStateBeforeOne() {
        List<Estimate> found = Runs.run(
                Runs.rule("model: {type: local-level, processSd: 1, noiseSd: 1}", "filter: kalman"),
                Runs.scalars(Double.NaN, 500));
        assertThat(found.get(0).status()).isEqualTo(Status.MISSING);
        assertThat(found.get(0).state()).isEmpty();
        assertThat(Runs.first(found.get(1)).mean()).isEqualTo(500);
    }

    @Test
    void aReturnIsTakenFromTheLastPriceThatWasUsed() {
        Rule rule = Runs.rule(
                "model: {type: stochastic-volatility, mu: -9, phi: 0.9, sigma: 0.2}", "transform: log-return", GATE);
        List<Estimate> found = Runs.run(rule, Runs.scalars(100, Double.NaN, 101, 5000, 102));
        assertThat(found.stream().map(Estimate::status))
                .containsExactly(Status.MISSING, Status.MISSING, Status.OK, Status.OUTLIER, Status.OK);
        assertThat(found.get(2).observed()[0]).isCloseTo(Math.log(1.01), within(1e-15));
        assertThat(found.get(4).observed()[0]).isCloseTo(Math.log(102.0 / 101), within(1e-15));
    }

    @Test
    void aSplitInAPriceEndsInAResetAtTheNewPrice() {
        Rule rule = Runs.rule(
                "model: {type: stochastic-volatility, mu: -9, phi: 0.9, sigma: 0.2}",
                "transform: log-return, outliers: {resetAfter: 1}");
        assertThat(Runs.run(rule, Runs.scalars(100, 101, 50, 50.2, 50.4)).stream()
                        .map(Estimate::status))
                .containsExactly(Status.MISSING, Status.OK, Status.OUTLIER, Status.RESET, Status.OK);
    }

    @ParameterizedTest
    @CsvSource({"log, 2.0794415416798357", "difference, 6", "log-return, 1.3862943611198906", "none, 8"})
    void transformsGiveTheirObservations(String transform, double expected) {
        assertThat(Runs.last(Runs.run(Runs.rule(Examples.LEVEL, "transform: " + transform), Runs.scalars(2, 8)))
                        .observed()[0])
                .isCloseTo(expected, within(1e-14));
    }

    @ParameterizedTest
    @ValueSource(doubles = {-1, 2.5, 1e10})
    void aValueThatIsNoCountIsRejected(double value) {
        assertThat(new Series("a", Runs.rule(Examples.COUNTS))
                        .accept(Tick.of(value), estimate -> {})
                        .orElseThrow()
                        .message())
                .contains("is not a count");
    }

    @Test
    void aRestartAfterAnOverflowInventsNoObservation() {
        Rule rule = Runs.rule("""
            transform: difference, filter: {particles: 20}, model: {type: linear-gaussian, transition: [[0.5, 0], [0, 100]], observation: [[1, 0]],
              processCovariance: [[1, 0], [0, 1]], noiseCovariance: 1, initialMean: [0, 0], initialCovariance: [[1, 0], [0, 1]]}""");
        List<Estimate> found = Runs.run(
                rule, Runs.scalars(IntStream.range(0, 200).asDoubleStream().toArray()));
        assertThat(found)
                .anyMatch(estimate -> estimate.status() == Status.RESET)
                .allMatch(estimate -> estimate.observed().length == 0 || estimate.observed()[0] == 1);
    }

    @Test
    void processNoiseBelowRoundingAddsNothingToTheLikelihood() {
        Rule rule = Runs.rule("model: {type: stochastic-volatility, mu: -9.5, phi: 0.5, sigma: 1e-17}, filter: apf");
        assertThat(Runs.last(Runs.run(rule, Runs.scalars(0.01, 0.01))).logLikelihood())
                .isCloseTo(2 * Math.log(Quadrature.normal(0.01, 0, Math.exp(-4.75))), within(1e-6));
    }
}
