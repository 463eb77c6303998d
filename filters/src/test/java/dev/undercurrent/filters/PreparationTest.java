package dev.undercurrent.filters;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.undercurrent.filters.spec.Models;
import dev.undercurrent.filters.spec.ValueTransform;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.distribution.continuous.NormalDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Counters, directions, returns at uneven times, and readings that state their own noise. */
class PreparationTest {
    private static final String LEVEL = "model: {type: local-level, processSd: 0.5, noiseSd: 10}";
    private static final String VOLATILITY =
            "interval: 1s, transform: log-return, model: {type: stochastic-volatility, mu: -8, phi: 0.9, sigma: 0, scaleByGap: true}";

    /** Pairs of a second and a value. */
    private static List<Tick> timed(double... pairs) {
        return IntStream.range(0, pairs.length / 2)
                .mapToObj(k -> Tick.of(pairs[2 * k + 1]).at(Instant.ofEpochSecond((long) pairs[2 * k])))
                .toList();
    }

    private static List<Estimate> run(List<Tick> ticks, String... rule) {
        Runs.assertRestores(Runs.rule(rule), ticks);
        return Runs.feed(new Series("a", Runs.rule(rule)), ticks);
    }

    private static List<String> observed(List<Estimate> estimates) {
        return estimates.stream()
                .map(estimate -> Arrays.toString(estimate.observed()))
                .toList();
    }

    @Test
    void aRateSpansMissedScrapesAndSkipsRestartsAndRepeatedTimes() {
        assertThat(observed(run(
                        timed(0, 100, 10, 150, 20, Double.NaN, 40, 330, 50, 7, 60, 47, 60, 49, 65, 72),
                        LEVEL,
                        "transform: rate, interval: 10s, filter: kalman")))
                .containsExactly("[]", "[50.0]", "[]", "[60.0]", "[]", "[40.0]", "[]", "[50.0]");
    }

    @Test
    void aRefusedBurstDoesNotSpoilTheNextRate() {
        List<Estimate> estimates = run(
                timed(0, 0, 1, 50, 2, 100, 3, 9100, 4, 9150), LEVEL, "transform: rate, filter: kalman, outliers: {}");
        assertThat(estimates.get(3).status()).isEqualTo(Status.OUTLIER);
        assertThat(estimates.get(4).observed()).containsExactly(50);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "model: {type: local-trend, processSd: 0.1, slopeSd: 0.01, noiseSd: 5}, filter: kalman",
                "model: {type: structural, processSd: 0.1, slopeSd: 0.01, noiseSd: 5}"
            })
    void aTurningDirectionIsTheUnwrappedOneEvenOverAGapOfTurns(String model) {
        SplittableRandom random = new SplittableRandom(1);
        List<Tick> plain = IntStream.range(0, 150)
                .map(t -> t < 100 ? t : t + 40)
                .mapToObj(t -> Tick.of(10 + 20 * t + 5 * random.nextGaussian()).at(Instant.ofEpochSecond(t)))
                .toList();
        List<Estimate> exact = run(plain, model, "interval: 1s");
        List<Estimate> found = run(
                plain.stream().map(tick -> tick.withValues(tick.value(0) % 360)).toList(),
                model,
                "interval: 1s, transform: angle");
        for (int t = 0; t < plain.size(); t++) {
            assertThat(Runs.first(found.get(t)).mean())
                    .isCloseTo(Runs.first(exact.get(t)).mean() % 360, within(1e-6));
            assertThat(found.get(t).observed()[0]).isBetween(0.0, 360.0);
        }
    }

    @Test
    void aFitOfADirectionIsNotMisledByNorth() {
        List<Tick> ticks = Runs.simulate(LEVEL + ", transform: angle", 600, 1).ticks();
        assertThat(Fitter.of(Rule.builder(Models.localLevel()).transform(ValueTransform.ANGLE))
                        .fit("a", ticks)
                        .parameters()
                        .get("noiseSd")
                        .value())
                .isCloseTo(10, within(1.0));
    }

    @Test
    void aReturnHasTheVarianceOfAllTheTimeThatItSpans() {
        Estimate last = Runs.last(run(timed(0, 100, 4, Double.NaN, 9, 103), VOLATILITY));
        NormalDistribution exact = new NormalDistribution(0, 3 * Math.exp(-4));
        assertThat(last.observed()[0]).isCloseTo(Math.log(1.03), within(1e-12));
        assertThat(last.logPredictive().orElseThrow()).isCloseTo(exact.logDensity(Math.log(1.03)), within(1e-5));
        assertThat(last.pit()[0]).isCloseTo(exact.cumulativeProbability(Math.log(1.03)), within(1e-5));
    }

    @Test
    void yearlyVolatilityIsAddedWithoutLosingTheState() {
        Series series = new Series("a", Runs.rule(VOLATILITY));
        Runs.feed(series, timed(0, 100, 1, 101));
        Estimate next = Runs.last(Runs.feed(
                Series.restore(
                        "a", Runs.rule(VOLATILITY.replace("true", "true, stepsPerYear: 100")), series.snapshot()),
                timed(2, 102)));
        assertThat(next.status()).isEqualTo(Status.OK);
        assertThat(next.state().get("volatility").mean()).isCloseTo(10 * Math.exp(-4), within(1e-9));
    }

    @Test
    void readingsAreWeighedByTheirOwnNoiseAndOtherwiseByTheModels() {
        double[] sds = {1, 0, 2, -1, Double.NaN, 0.5};
        double[] weights = {1, 0.01, 0.25, 0.01, 0.01, 4};
        Marginal level = Runs.first(Runs.last(run(
                IntStream.range(0, 6)
                        .mapToObj(t -> Tick.of(t).withNoiseSd(sds[t]))
                        .toList(),
                "model: {type: local-level, processSd: 0, noiseSd: 10, initialSd: 1e6}, filter: kalman")));
        assertThat(level.mean())
                .isCloseTo(Runs.mean(6, t -> t * weights[t]) / Runs.mean(6, t -> weights[t]), within(1e-9));
        assertThat(level.sd()).isCloseTo(1 / Math.sqrt(5.28), within(1e-9));
    }

    static Stream<String> modelsWithNoise() {
        return Stream.of(
                Examples.ARCH,
                Examples.KITAGAWA,
                Examples.NON_INJECTIVE,
                Examples.NETWORK,
                Examples.LEVEL,
                Examples.SEASONAL.replace("noiseSd: 1", "noiseSd: 1, initialSd: 9"),
                "model: {type: local-level, processSd: 1, noiseSd: 1, initialSd: 3, degreesOfFreedom: 3}");
    }

    @ParameterizedTest
    @MethodSource("modelsWithNoise")
    void aTicksOwnNoiseIsTheSameAsTheModelsUnderEveryFilterThatConsultsIt(String model) {
        List<Tick> ticks = Runs.simulate(model, 12, 1).ticks();
        String other = model.contains("noiseSd")
                ? model.replaceFirst("noiseSd: [\\d.]+", "noiseSd: 0.25")
                : model.replace("}", ", noiseSd: 0.25}");
        for (String filter : List.of("sir", "apf", "grid", "kalman", "gauss-hermite")) {
            Examples.paired(model, filter)
                    .ifPresent(rule -> Runs.assertClose(
                            Runs.first(Runs.last(Runs.feed(
                                    new Series("a", rule),
                                    ticks.stream()
                                            .map(tick -> tick.withNoiseSd(0.25))
                                            .toList()))),
                            Runs.first(Runs.last(Runs.feed(
                                    new Series(
                                            "a", Examples.paired(other, filter).orElseThrow()),
                                    ticks))),
                            1e-9));
        }
    }

    @Test
    void aHeldTickKeepsItsNoiseThroughARestore() {
        Runs.assertRestores(
                Runs.rule(LEVEL, "grace: 2s, filter: kalman"),
                timed(0, 1, 1, 5, 2, 3, 3, 9, 4, 2).stream()
                        .map(tick -> tick.withNoiseSd(tick.value(0)).numbered((long) tick.value(0)))
                        .toList());
    }
}
