package dev.undercurrent.filters;

import static org.assertj.core.api.Assertions.assertThat;

import dev.undercurrent.filters.internal.model.catalog.ModelTypes;
import dev.undercurrent.filters.internal.series.rule.FilterTypes;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What every filter promises for every model that it takes. A filter joins by being registered. */
class FilterContractTest {
    private static final double[] EXTREMES = {
        0,
        -0.0,
        1,
        -1,
        0.5,
        1e-320,
        1e-100,
        1e6,
        -1e6,
        1e9,
        1e15,
        1e99,
        -1e99,
        1e200,
        Double.MAX_VALUE,
        -Double.MAX_VALUE,
        Double.NaN,
        Double.POSITIVE_INFINITY,
        Double.NEGATIVE_INFINITY
    };

    static Stream<Arguments> pairings() {
        List<Arguments> pairings = new ArrayList<>();
        for (String filter : new TreeSet<>(FilterTypes.names())) {
            List<String> models = Examples.ALL.stream()
                    .filter(model -> Examples.paired(model, filter).isPresent())
                    .toList();
            assertThat(models).as("models that %s takes", filter).isNotEmpty();
            models.forEach(model -> pairings.add(Arguments.of(filter, model)));
        }
        return pairings.stream();
    }

    /** With a smoothed state where the filter has one. */
    private static Rule rule(String filter, String model) {
        try {
            return Runs.rule(model, Examples.quick(filter), "smoothing: {lag: 3}");
        } catch (SettingException noLag) {
            assertThat(noLag.path()).startsWith("smoothing");
            return Runs.rule(model, Examples.quick(filter));
        }
    }

    /** Values with missing ones among them, the first too, and with missing components. */
    private static List<double[]> gappy(String model) {
        return gappy(model, 40);
    }

    static List<double[]> gappy(String model, int steps) {
        List<double[]> values = Runs.simulate(model, steps, 1).values();
        List.of(0, 7, 8, 20).forEach(step -> Arrays.fill(values.get(step), Double.NaN));
        values.get(12)[0] = Double.NaN;
        return values;
    }

    @Test
    void everyModelHasAnExample() {
        ModelTypes.names()
                .forEach(type -> assertThat(Examples.ALL.stream()
                                .anyMatch(model -> model.matches("(?s).*type: " + type + "[,}].*")))
                        .as("Examples.ALL has a model of type " + type)
                        .isTrue());
    }

    @ParameterizedTest
    @MethodSource("pairings")
    void otherSeriesOnTheSameThreadChangeNothing(String filter, String model) {
        Rule rule = rule(filter, model);
        Series series = new Series("a", rule);
        Series neighbour = new Series("b", rule);
        Iterator<double[]> others = Runs.simulate(model, 40, 2).values().iterator();
        List<Estimate> beside = new ArrayList<>();
        for (double[] value : gappy(model)) {
            neighbour.accept(Tick.of(others.next()), estimate -> {});
            series.accept(Tick.of(value), beside::add);
        }
        assertThat(Runs.texts(beside)).isEqualTo(Runs.texts(Runs.run(rule, gappy(model))));
    }

    @ParameterizedTest
    @MethodSource("pairings")
    void aMissingValueOnlyPredicts(String filter, String model) {
        List<Estimate> estimates = Runs.run(rule(filter, model), gappy(model));
        assertThat(estimates.get(0).status()).isEqualTo(Status.MISSING);
        assertThat(estimates.get(20).status()).isEqualTo(Status.MISSING);
        assertThat(estimates.get(20).state()).isNotEmpty();
        assertThat(estimates.get(20).logPredictive()).isEmpty();
        assertThat(estimates.get(20).logLikelihood())
                .isEqualTo(estimates.get(19).logLikelihood());
        assertThat(estimates.get(21).status()).isEqualTo(Status.OK);
    }

    @ParameterizedTest
    @MethodSource("pairings")
    void anOverflowingValueLeavesTheStateAsPredicted(String filter, String model) {
        Rule rule = rule(filter, model);
        List<double[]> values = gappy(model);
        List<Estimate> missing = Runs.run(rule, values);
        Arrays.fill(values.get(20), 1e200);
        Series series = new Series("a", rule);
        List<Estimate> glitched = new ArrayList<>();
        for (double[] value : values) {
            // A model that rejects the value outright is given the gap in its place.
            series.accept(Tick.of(value), glitched::add)
                    .ifPresent(rejection -> series.accept(Tick.of(), glitched::add));
        }
        assertThat(glitched.get(20).state()).isEqualTo(missing.get(20).state());
        assertThat(Runs.last(glitched)).hasToString(Runs.last(missing).toString());
    }

    @Tag("slow")
    @ParameterizedTest
    @MethodSource("pairings")
    void extremeTicksEachEndAsAFiniteEstimateOrARejection(String filter, String model) {
        SplittableRandom random = new SplittableRandom((filter + model).hashCode());
        Map<String, Object> settings = rule(filter, model).settings();
        for (String transform : List.of("none", "log", "difference", "log-return")) {
            settings.put("transform", transform);
            settings.put("grace", "2s");
            // Predictions cost more than the step itself, and are made after any transform, so one run has them.
            Rule rule = timedIfPossible(transform.equals("none") ? predicting(settings) : settings);
            Series series = new Series("a", rule);
            List<Estimate> estimates = new ArrayList<>();
            int rejections = 0;
            long time = -5_000_000_000L;
            List<double[]> values = Runs.simulate(model, 120, random.nextLong()).values();
            for (double[] value : values) {
                Arrays.setAll(
                        value,
                        c -> random.nextInt(3) > 0
                                ? value[c]
                                : random.nextBoolean()
                                        ? EXTREMES[random.nextInt(EXTREMES.length)]
                                        : Double.longBitsToDouble(random.nextLong()));
                time += random.nextInt(20) == 0 ? random.nextLong(2_000_000_000L) : random.nextInt(-1, 4);
                rejections += series.accept(Tick.of(value).at(Instant.ofEpochSecond(time)), estimates::add)
                                .isPresent()
                        ? 1
                        : 0;
            }
            series.release(estimates::add);
            assertThat(estimates.size() + rejections).isEqualTo(values.size());
            estimates.forEach(FilterContractTest::assertFinite);
        }
    }

    private static Map<String, Object> predicting(Map<String, Object> settings) {
        Map<String, Object> more = new HashMap<>(settings);
        more.put("expected", true);
        more.put("forecast", Map.of("steps", 2, "quantiles", List.of(0.01)));
        return more;
    }

    private static Rule timedIfPossible(Map<String, Object> settings) {
        try {
            Map<String, Object> timed = new HashMap<>(settings);
            timed.put("interval", "1s");
            return Rule.of(timed);
        } catch (SettingException e) {
            assertThat(e).hasMessageContaining("cannot span gaps");
            return Rule.of(settings);
        }
    }

    private static void assertFinite(Estimate estimate) {
        assertThat(estimate.toString()).doesNotContain("Infinity");
        assertThat(List.of(
                                estimate.state(),
                                estimate.smoothed(),
                                estimate.statistics(),
                                estimate.expected(),
                                estimate.surprise(),
                                estimate.forecast(),
                                estimate.forecastTails(),
                                estimate.logLikelihood(),
                                Arrays.toString(estimate.regimes()))
                        .toString())
                .doesNotContain("NaN");
    }

    @Tag("slow")
    @ParameterizedTest
    @MethodSource("pairings")
    void stateDoesNotGrowWithTheStream(String filter, String model) {
        Series series = new Series("a", rule(filter, model));
        List<double[]> values = Runs.simulate(model, 600, 3).values();
        Runs.run(series, values.subList(0, 60));
        int early = series.snapshot().length;
        Runs.run(series, values.subList(60, 600));
        // Only the adaptive lag varies, and it has a cap.
        assertThat(series.snapshot().length).isLessThan(early * 5 / 4);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "variance: {type: paris}",
                "variance: {type: backward}",
                "variance: {type: chan-lai}",
                "variance: {type: fixed-lag, lag: 3}",
                "variance: {smoothed: true}, smoothing: {lag: 4}",
                "smoothing: {kernel: rejection, draws: 3, lag: 2}",
                "smoothing: {kernel: exact, forgetting: 0.9, lag: 2}",
                "smoothing: {draws: 4}"
            })
    void everySmootherAndVarianceRestoresBitForBitAndLeavesTheFilterAlone(String option) {
        Rule rule = Runs.rule(Examples.LEVERAGE, Examples.quick("apf"), option);
        List<double[]> values = gappy(Examples.LEVERAGE);
        List<Estimate> whole = Runs.run(rule, values);
        Series series = new Series("a", rule);
        for (int step = 0; step < values.size(); step++) {
            series = Series.restore("a", rule, series.snapshot());
            assertThat(Runs.run(series, values.subList(step, step + 1)).get(0))
                    .hasToString(whole.get(step).toString());
        }
        Estimate bare = Runs.last(Runs.run(
                Runs.rule(Examples.LEVERAGE, Examples.quick("apf"), "smoothing: none, variance: none"), values));
        assertThat(Runs.first(Runs.last(whole)).mean())
                .isEqualTo(Runs.first(bare).mean());
    }

    @Test
    void theSeedAndTheNameEachChangeTheDraws() {
        List<double[]> values = Runs.scalars(10, 11, 12);
        double plain = Runs.first(Runs.last(Runs.run(Runs.rule(Examples.LEVEL), values)))
                .mean();
        assertThat(Runs.first(Runs.last(Runs.run(Runs.rule(Examples.LEVEL, "seed: 1"), values)))
                        .mean())
                .isNotEqualTo(plain);
        assertThat(Runs.first(Runs.last(Runs.run(new Series("b", Runs.rule(Examples.LEVEL)), values)))
                        .mean())
                .isNotEqualTo(plain);
    }
}
