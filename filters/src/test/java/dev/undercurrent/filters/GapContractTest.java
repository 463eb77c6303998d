package dev.undercurrent.filters;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.undercurrent.filters.internal.series.rule.FilterTypes;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Under every rule with an {@code interval}, a gap gives the same estimate as that many ticks with no value. */
class GapContractTest {
    private static final int BEFORE = 12;
    private static final int GAP = 16;

    /** The filters that draw random numbers, each with enough particles for {@link #MONTE_CARLO}. */
    private static final Map<String, Integer> PARTICLES =
            Map.of("sir", 2000, "guided", 2000, "apf", 2000, "sqmc", 1024, "isir", 400, "rbpf", 16);

    /** In standard deviations. The means of two runs of 400 draws differ by 0.07, and this is over three times that. */
    private static final double MONTE_CARLO = 0.25;

    /** A filter that keeps a normal distribution, or a grid, approximates once for the gap and once for each tick. */
    private static final double APPROXIMATION = 0.02;

    private static final double ROUNDING = 1e-6;

    private static final List<String> MORE_MODELS = List.of(
            "model: {type: structural, processSd: 1, noiseSd: 0.1}",
            "model: {type: structural, processSd: 0.2, noiseSd: 1, regression: {sd: 0.05, inputs: [heat]}}",
            "model: {type: structural, processSd: 0.2, noiseSd: 1, seasons: [{period: 7s, harmonics: 2, sd: 0.1}]}",
            "model: {type: structural, processSd: 0.2, noiseSd: 1}, transform: angle",
            "model: {type: position, coordinates: 2, accelerationSd: 0.3, noiseSd: 2, initialSpeedSd: 2}",
            "model: {type: structural, processSd: 1, noiseSd: 1}, prior: {noiseSd: 'gamma(4, 4)'}, learning: {type: smc2, particles: 20}");

    static Stream<Arguments> rules() {
        return Stream.concat(Examples.ALL.stream(), MORE_MODELS.stream())
                .flatMap(model -> new TreeSet<>(FilterTypes.names())
                        .stream()
                                .flatMap(filter ->
                                        timed(model, filter).stream().map(rule -> Arguments.of(filter, model, rule))));
    }

    /** The rule, unless the filter does not take the model or one of them cannot span gaps. */
    private static Optional<Rule> timed(String model, String filter) {
        try {
            return Optional.of(Runs.rule(
                    model,
                    PARTICLES.containsKey(filter)
                            ? "filter: {type: " + filter + ", particles: " + PARTICLES.get(filter) + "}"
                            : Examples.quick(filter),
                    "interval: 1s, expected: true, forecast: {steps: 3}, smoothing: none, variance: none"));
        } catch (SettingException e) {
            assertThat(e).hasMessageFindingMatch("cannot|nodes|smc2");
            return Optional.empty();
        }
    }

    @Tag("slow")
    @ParameterizedTest(name = "{0}, {1}")
    @MethodSource("rules")
    void aGapEqualsThatManyMissingTicks(String filter, String model, Rule rule) {
        List<Tick> all =
                Runs.simulate(model + ", interval: 1s", BEFORE + GAP + 1, 1).ticks();
        List<Tick> timed = IntStream.range(0, all.size())
                .mapToObj(t -> all.get(t).at(Instant.ofEpochSecond(t)))
                .toList();
        Series filled = new Series("a", rule);
        Runs.feed(filled, timed.subList(0, BEFORE));
        Series sparse = Series.restore("a", rule, filled.snapshot());
        Tick last = Runs.last(timed);
        for (int t = BEFORE; t < BEFORE + GAP; t++) {
            Runs.feed(filled, List.of(last.withValues().at(Instant.ofEpochSecond(t))));
        }
        boolean draws = PARTICLES.containsKey(filter);
        // In several dimensions, a value after a gap leaves too few effective particles to compare.
        Tick next = draws && rule.components().size() > 1 ? last.withValues() : last;
        Estimate stepped = Runs.feed(filled, List.of(next)).get(0);
        Estimate spanned = Runs.feed(sparse, List.of(next)).get(0);

        double tolerance = draws ? MONTE_CARLO : filter.contains("kalman") ? ROUNDING : APPROXIMATION;
        Estimate.Forecast ahead = stepped.forecast().orElseThrow();
        Estimate.Forecast spannedAhead = spanned.forecast().orElseThrow();
        assertSame("state", spanned.state().values(), stepped.state().values(), tolerance);
        assertSame("expected", spanned.expected(), stepped.expected(), tolerance);
        assertSame(
                "forecast state", spannedAhead.state().values(), ahead.state().values(), tolerance);
        assertSame("forecast value", spannedAhead.observed(), ahead.observed(), tolerance);
    }

    private static void assertSame(
            String field, Collection<Marginal> spanned, Collection<Marginal> stepped, double tolerance) {
        assertThat(spanned).as(field).isNotEmpty().hasSameSizeAs(stepped);
        List<Marginal> found = new ArrayList<>(spanned);
        for (Marginal wanted : stepped) {
            Marginal own = found.remove(0);
            assertThat(own.mean()).as(field + " mean").isCloseTo(wanted.mean(), within(tolerance * wanted.sd()));
            assertThat(own.sd()).as(field + " sd").isCloseTo(wanted.sd(), within(tolerance * wanted.sd()));
        }
    }

    @Test
    void aStructuralWalkIsExpectedWithinTheRootOfItsGap() {
        Rule rule = Runs.rule("model: {type: structural, processSd: 1, noiseSd: 0.1}, interval: 1h, expected: true");
        List<Estimate> estimates = Runs.feed(
                new Series("a", rule),
                Stream.of(0, 100 * 3600, 100 * 3600 + 900)
                        .map(second -> Tick.of(50).at(Instant.ofEpochSecond(second)))
                        .toList());
        // The walk's variance over the gap, and that of the noise in the last reading and in this one.
        assertThat(estimates.get(1).expected().get(0).sd()).isCloseTo(Math.sqrt(100 + 0.02), within(1e-3));
        assertThat(estimates.get(2).expected().get(0).sd()).isCloseTo(Math.sqrt(0.25 + 0.02), within(1e-3));
    }
}
