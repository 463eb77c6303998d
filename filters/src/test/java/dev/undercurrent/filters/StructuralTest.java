package dev.undercurrent.filters;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.undercurrent.filters.internal.math.Matrices;
import dev.undercurrent.filters.internal.model.emission.CountSignal;
import dev.undercurrent.filters.internal.model.emission.NormalNoise;
import dev.undercurrent.filters.internal.model.emission.StudentSignal;
import dev.undercurrent.filters.internal.model.linear.SignalNoise;
import dev.undercurrent.filters.spec.Models;
import dev.undercurrent.filters.spec.SeasonSpec;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.hipparchus.distribution.continuous.TDistribution;
import org.hipparchus.special.Gamma;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The structural model, against the same model written out as matrices, against quadrature, and on its own simulations. */
class StructuralTest {
    private static final double PERIOD = 12.5;

    /** {@link Examples#SEASONAL} with the state (level, slope, two pairs, disturbance), and the prior that it has after a first value of 0. */
    private static String asMatrices(double width) {
        double[][] transition = new double[7][7];
        transition[0][0] = 1;
        transition[0][1] = 1;
        transition[1][1] = 1;
        transition[6][6] = 0.7;
        for (int harmonic = 1; harmonic <= 2; harmonic++) {
            int at = 2 * harmonic;
            double angle = 2 * Math.PI * harmonic / PERIOD;
            transition[at][at] = Math.cos(angle);
            transition[at][at + 1] = Math.sin(angle);
            transition[at + 1][at] = -Math.sin(angle);
            transition[at + 1][at + 1] = Math.cos(angle);
        }
        double wide = width * width;
        return "model: {type: linear-gaussian, transition: %s, processCovariance: %s, observation: [[1, 0, 1, 0, 1, 0, 1]], noiseCovariance: 1, initialCovariance: %s}, filter: kalman"
                .formatted(
                        Arrays.deepToString(transition),
                        diagonal(0.04, 1e-4, 0.0025, 0.0025, 0.0025, 0.0025, 0.25),
                        diagonal(wide, wide, wide, wide, wide, wide, 0.25 / 0.51));
    }

    private static String diagonal(double... entries) {
        return Matrices.toLists(Matrices.diagonal(entries)).toString();
    }

    private static Runs.Sample gappy() {
        Runs.Sample sample = Runs.simulate(Examples.SEASONAL, 150, 1);
        sample.ticks().set(0, Tick.of(0));
        List.of(3, 40, 41, 42).forEach(step -> sample.ticks().set(step, Tick.of()));
        return sample;
    }

    private static void assertSame(Map<String, Marginal> found, Map<String, Marginal> exact) {
        Map.of("level", "x0", "slope", "x1", "autoregression", "x6")
                .forEach((ours, theirs) -> Runs.assertClose(found.get(ours), exact.get(theirs), 1e-6));
    }

    @Test
    void itFiltersForecastsAndLagsAsItsMatricesDoFromADiffuseStart() {
        String more = "forecast: {steps: 4}, smoothing: {lag: 5}";
        List<Estimate> exact = Runs.feed(new Series("a", Runs.rule(asMatrices(1e6), more)), gappy().ticks());
        for (String options : List.of(more, "forecast: {steps: 4}")) {
            List<Estimate> found = Runs.feed(new Series("a", Runs.rule(Examples.SEASONAL, options)), gappy().ticks());
            for (int t = 0; t < exact.size(); t++) {
                assertSame(found.get(t).state(), exact.get(t).state());
                assertThat(found.get(t).logLikelihood()).isCloseTo(exact.get(t).logLikelihood(), within(1e-6));
                Runs.assertClose(
                        found.get(t).forecast().orElseThrow().observed().get(0),
                        exact.get(t).forecast().orElseThrow().observed().get(0),
                        1e-6);
                if (t >= 5 && options.equals(more)) {
                    assertSame(
                            found.get(t).smoothed().orElseThrow().state(),
                            exact.get(t).smoothed().orElseThrow().state());
                }
            }
        }
    }

    @Test
    void itSmoothsAsItsMatricesDo() {
        List<Estimate> found = Runs.smooth(Runs.rule(Examples.SEASONAL), gappy());
        List<Estimate> exact = Runs.smooth(Runs.rule(asMatrices(1e6)), gappy());
        IntStream.range(0, exact.size())
                .forEach(t -> assertSame(found.get(t).state(), exact.get(t).state()));
    }

    @Test
    void aRegressionWithNoOtherNoiseIsLeastSquaresInAnyUnits() {
        SplittableRandom random = new SplittableRandom(1);
        double[] x = random.doubles(200).map(u -> 101_300 + 50 * u).toArray();
        double[] y = Arrays.stream(x)
                .map(input -> 3e6 + 0.02 * input + random.nextGaussian())
                .toArray();
        double meanX = Runs.mean(200, t -> x[t]);
        double meanY = Runs.mean(200, t -> y[t]);
        double squares = 200 * Runs.mean(200, t -> (x[t] - meanX) * (x[t] - meanX));
        Marginal found = Runs.last(Runs.feed(
                        new Series(
                                "a",
                                Rule.builder(Models.structural()
                                                .processSd(0)
                                                .noiseSd(1)
                                                .regression(0, "pressure"))
                                        .build()),
                        IntStream.range(0, 200)
                                .mapToObj(t -> Tick.of(y[t]).drivenBy(x[t]))
                                .toList()))
                .state()
                .get("pressure");
        assertThat(found.mean())
                .isCloseTo(200 * Runs.mean(200, t -> (x[t] - meanX) * (y[t] - meanY)) / squares, within(1e-6));
        assertThat(found.sd()).isCloseTo(1 / Math.sqrt(squares), withinPercentage(0.1));
    }

    @Test
    void aDailySeasonFollowsTheClockThroughBothOfItsChanges() {
        ZoneId zone = ZoneId.of("Europe/Berlin");
        List<Tick> ticks = IntStream.range(0, 24 * 240)
                .mapToObj(hour -> Instant.parse("2024-03-10T00:00:00Z").plusSeconds(3600L * hour))
                .map(time -> Tick.of(
                                10 * Math.cos(2 * Math.PI * time.atZone(zone).getHour() / 24))
                        .at(time))
                .toList();
        ToDoubleFunction<ZoneId> worst = clock -> Runs.feed(
                        new Series(
                                "a",
                                Rule.builder(Models.structural()
                                                .processSd(0)
                                                .noiseSd(1)
                                                .zone(clock)
                                                .seasons(SeasonSpec.of(Duration.ofDays(1))
                                                        .harmonics(1)
                                                        .sd(0)))
                                        .interval(Duration.ofHours(1))
                                        .build()),
                        ticks)
                .stream()
                .mapToDouble(each -> Math.abs(Runs.first(each).mean() - each.observed()[0]))
                .max()
                .orElseThrow();
        assertThat(worst.applyAsDouble(zone)).isLessThan(1e-5);
        assertThat(worst.applyAsDouble(ZoneOffset.UTC)).isGreaterThan(1);
    }

    @ParameterizedTest
    @CsvSource({
        "student, 0.3, 2",
        "student, 9, 4",
        "student, 40, 1",
        "student, 3, 1e6",
        "student, -2, 1e-4",
        "counts, 0, 0.5",
        "counts, 3, 0.01",
        "counts, 250, 2"
    })
    void anUpdateHasTheMomentsAndTheTailsOfTheExactPosterior(String kind, double y, double variance) {
        boolean counts = kind.equals("counts");
        double mean = 1;
        SignalNoise noise = counts ? new CountSignal() : new StudentSignal(1, 4, new NormalNoise());
        TDistribution student = new TDistribution(4);
        double[] sums = new double[4];
        int nodes = 40_000;
        double sd = Math.sqrt(variance);
        for (int k = 0; k < nodes; k++) {
            double z = -9 + 18.0 * (k + 0.5) / nodes;
            double x = mean + sd * z;
            double prior = Math.exp(-z * z / 2) / Math.sqrt(2 * Math.PI) * 18 / nodes;
            double joint =
                    prior * (counts ? Math.exp(y * x - Math.exp(x) - Gamma.logGamma(y + 1)) : student.density(y - x));
            sums[0] += joint;
            sums[1] += joint * x;
            sums[2] += joint * x * x;
            sums[3] += prior
                    * (counts ? Gamma.regularizedGammaQ(y + 1, Math.exp(x)) : student.cumulativeProbability(y - x));
        }
        SignalNoise.Evidence evidence = noise.weigh(y, mean, variance);
        double gain = variance / (variance + evidence.variance());
        double exactMean = sums[1] / sums[0];
        double exactVariance = sums[2] / sums[0] - exactMean * exactMean;
        assertThat(evidence.logDensity()).isCloseTo(Math.log(sums[0]), within(1e-3));
        assertThat(mean + gain * evidence.innovation()).isCloseTo(exactMean, within(1e-3 * Math.sqrt(exactVariance)));
        assertThat(variance * (1 - gain)).isCloseTo(exactVariance, withinPercentage(0.5));
        assertThat(noise.tail(y, 1, mean, variance)).isCloseTo(sums[3], within(1e-4));
        assertThat(noise.tail(y, -1, mean, variance)).isCloseTo(1 - sums[3], within(1e-4));
    }

    @Test
    void aSpikeHardlyMovesTheSignalUnderStudentsT() {
        String model = Examples.SEASONAL.replace("noiseSd: 1", "noiseSd: 1, degreesOfFreedom: 4");
        List<double[]> values = Runs.simulate(model, 200, 1).values();
        values.get(199)[0] = Double.NaN;
        double predicted =
                Runs.first(Runs.last(Runs.run(Runs.rule(model), values))).mean();
        values.get(199)[0] = 1e4;
        assertThat(Runs.first(Runs.last(Runs.run(Runs.rule(model), values))).mean())
                .isCloseTo(predicted, within(0.01));
    }

    private static Fit fit(int steps, Duration gap, IntToDoubleFunction signal) {
        SplittableRandom random = new SplittableRandom(steps);
        return Fitter.of(Rule.builder(Models.structural()))
                .fit(
                        "a",
                        IntStream.range(0, steps)
                                .mapToObj(t -> Tick.of(signal.applyAsDouble(t) + random.nextGaussian())
                                        .at(Instant.EPOCH.plus(gap.multipliedBy(t))))
                                .toList());
    }

    @Test
    void aFitFindsTheCalendarsSeasonsAndASlope() {
        assertThat(fit(
                                500,
                                Duration.ofHours(2),
                                t -> 0.05 * t
                                        + 5 * Math.sin(2 * Math.PI * t / 12)
                                        + 3 * Math.cos(4 * Math.PI * t / 12)
                                        + 8 * Math.sin(2 * Math.PI * t / 84))
                        .toString())
                .contains(
                        "a season of 1d with 2 harmonics",
                        "a season of 1w with 1 harmonic",
                        "the slope is kept",
                        "a step is 2h");
    }

    @Test
    void aFitFindsATideAndDoesNotTakeItForHalfADay() {
        Fit fit = fit(900, Duration.ofHours(1), t -> 4 * Math.sin(2 * Math.PI * t / 12.42));
        assertThat(fit.toString())
                .containsPattern("found a season of 12\\.4[12]\\d* steps with 1 harmonic;")
                .contains("the slope is left out");
    }

    @Test
    void aFitFindsTheWholePeriodOfASharpShape() {
        assertThat(fit(600, Duration.ofSeconds(1), t -> 20.0 * (t % 17) / 17).toString())
                .contains("found a season of 17 steps with 8 harmonics;");
    }

    @Test
    void aFitFindsNoSeasonInNoiseOrInAWalk() {
        for (int seed = 0; seed < 6; seed++) {
            SplittableRandom random = new SplittableRandom(seed);
            double[] walk = new double[400 + seed];
            for (int t = 1; t < walk.length; t++) {
                walk[t] = walk[t - 1] + seed * random.nextGaussian();
            }
            assertThat(fit(walk.length, Duration.ofHours(1), t -> walk[t]).toString())
                    .contains("no season was found");
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "seasons: [{period: 1d, sd: 0}] | interval: 1h",
                "seasons: [{period: 1, sd: 0}] | at least two steps",
                "seasons: [{period: 4, harmonics: 3, sd: 0}] | from 1 to 2",
                "seasons: [{period: 8, sd: 0}, {period: 4, harmonics: 1, sd: 0}] | shorter period first",
                "regression: {sd: 0} | input.inputs",
                "regression: {inputs: [level]} | must all differ"
            })
    void aMistakeIsNamed(String keys, String words) {
        assertThatThrownBy(() -> Runs.rule("model: {type: structural, processSd: 1, noiseSd: 1, " + keys + "}"))
                .isInstanceOf(SettingException.class)
                .hasMessageContaining(words);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 3, 8, 12})
    void heavyTailsSurviveASpikeAmongTheFirstReadings(int spike) {
        Rule rule = Runs.rule(
                "model: {type: structural, processSd: 0.05, noiseSd: 1, degreesOfFreedom: 4, seasons: [{period: 24, sd: 0.01}]}");
        double[] truth = IntStream.range(0, 300)
                .mapToDouble(t -> 50 + 10 * Math.sin(2 * Math.PI * t / 24))
                .toArray();
        double[] values = truth.clone();
        values[spike] += 50;
        List<Estimate> found = Runs.run(rule, Runs.scalars(values));
        IntStream.range(0, 300)
                .forEach(t -> assertThat(Runs.first(found.get(t)).mean())
                        .as("step " + t)
                        .isCloseTo(truth[t], within(t < 150 ? 100.0 : 2.0)));
    }

    @Test
    void aControlledModelCanBeFittedAndRunByParticles() {
        String model =
                "model: {type: linear-gaussian, transition: 0.8, control: [[0.3]], processCovariance: 0.1, observation: 1, noiseCovariance: 1}";
        assertThat(Runs.rule(model).inputSize()).isEqualTo(1);
        assertThat(Runs.fit(model, Runs.simulate(model, 300, 1), 0).rows()).isNotEmpty();
    }
}
