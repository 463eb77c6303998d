package dev.undercurrent.filters;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.undercurrent.filters.internal.series.Transform;
import dev.undercurrent.filters.internal.series.rule.RuleDefinition;
import dev.undercurrent.filters.spec.EventsSpec;
import dev.undercurrent.filters.spec.Filters;
import dev.undercurrent.filters.spec.ForecastSpec;
import dev.undercurrent.filters.spec.LearningSpec;
import dev.undercurrent.filters.spec.LocalLevelSpec;
import dev.undercurrent.filters.spec.Models;
import dev.undercurrent.filters.spec.OutlierSpec;
import dev.undercurrent.filters.spec.SmoothingSpec;
import dev.undercurrent.filters.spec.ValueTransform;
import dev.undercurrent.filters.spec.VarianceSpec;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** YAML and the Java builders give the same typed value for a rule. */
class RuleDefinitionTest {
    private static final RuleBuilder LEVEL = Rule.builder(Models.localLevel());

    /** A rule's entry with every scalar as text, which is how a configuration file is read. */
    private static Map<String, Object> entry(String yaml) {
        Map<String, Object> entry = new LinkedHashMap<>();
        Runs.settings(yaml).forEach((key, value) -> entry.put(key, asText(value)));
        return entry;
    }

    private static Object asText(Object tree) {
        if (tree instanceof Map<?, ?> mapping) {
            Map<Object, Object> texts = new LinkedHashMap<>();
            mapping.forEach((key, value) -> texts.put(key, asText(value)));
            return texts;
        }
        return tree instanceof List<?> list
                ? list.stream().map(RuleDefinitionTest::asText).toList()
                : tree.toString();
    }

    static Stream<Arguments> sameRules() {
        return Stream.of(
                Arguments.of(
                        "match: 'cpu.*', seed: 7, transform: log-return, expected: yes, resetAfterLost: 0, filter: sir",
                        LEVEL.match("cpu.*")
                                .seed(7)
                                .transform(ValueTransform.LOG_RETURN)
                                .expected(true)
                                .resetAfterLost(0)
                                .filter(Filters.sir())),
                Arguments.of(
                        "interval: 90s, grace: 1.5h, maxHeld: 50, maxAhead: 2d, expireAfter: 1w",
                        LEVEL.expireAfter(Duration.ofDays(7))
                                .maxAhead(Duration.ofDays(2))
                                .maxHeld(50)
                                .grace(Duration.ofMinutes(90))
                                .interval(Duration.ofSeconds(90))),
                Arguments.of(
                        "outliers: {threshold: 7, resetAfter: 3}",
                        LEVEL.outliers(OutlierSpec.threshold(7).resetAfter(3))),
                Arguments.of("forecast: {steps: 4}", LEVEL.forecast(4)),
                Arguments.of(
                        "forecast: {steps: 2, quantiles: 0.01, below: -1, above: 1, shortfall: 0.05, cumulative: true}",
                        LEVEL.forecast(ForecastSpec.steps(2)
                                .quantiles(0.01)
                                .below(-1)
                                .above(1)
                                .shortfall(0.05)
                                .cumulative(true))),
                Arguments.of(
                        "events: {sensitivity: 2, holdOff: 10, above: 9, below: 1, component: level, within: 12h}",
                        LEVEL.events(EventsSpec.usual()
                                .sensitivity(2)
                                .holdOff(10)
                                .above(9)
                                .below(1)
                                .component("level")
                                .within(Duration.ofHours(12)))),
                Arguments.of(
                        "events: {holdOff: 5m, silence: 1h}",
                        LEVEL.events(EventsSpec.usual()
                                .holdOff(Duration.ofMinutes(5))
                                .silence(Duration.ofHours(1)))),
                Arguments.of(
                        "smoothing: {type: paris, lag: 5, kernel: exact, draws: 3, forgetting: 1}",
                        LEVEL.smoothing(SmoothingSpec.paris()
                                .lag(5)
                                .kernel(SmoothingSpec.Kernel.EXACT)
                                .draws(3)
                                .forgetting(1))),
                Arguments.of(
                        "variance: {type: fixed-lag, lag: 5, smoothed: off}",
                        LEVEL.variance(VarianceSpec.fixedLag().lag(5).smoothed(false))),
                Arguments.of(
                        "variance: {type: paris, draws: 4}",
                        LEVEL.variance(VarianceSpec.paris().draws(4))),
                Arguments.of(
                        "learning: {type: online-em, decay: 1, fixed: noiseSd}",
                        LEVEL.learning(LearningSpec.onlineEm().decay(1).fixed("noiseSd"))),
                Arguments.of(
                        "learning: {type: online-em, stepSize: 0.01}",
                        LEVEL.learning(LearningSpec.onlineEm().stepSize(0.01))),
                Arguments.of(
                        "learning: {type: smc2, particles: 50, window: 100, moves: 2}, prior: {noiseSd: 'lognormal(0, 1)'}",
                        LEVEL.learning(LearningSpec.smc2()
                                        .particles(50)
                                        .window(100)
                                        .moves(2))
                                .prior("noiseSd", "lognormal(0, 1)")));
    }

    @ParameterizedTest
    @MethodSource("sameRules")
    void yamlAndABuilderGiveEqualDefinitions(String yaml, RuleBuilder builder) {
        assertThat(RuleDefinition.of(entry("model: local-level, " + yaml)))
                .isEqualTo(builder.definition())
                .hasSameHashCodeAs(builder.definition())
                .isNotEqualTo(LEVEL.definition());
    }

    @Test
    void aDefinitionHoldsTypesAndNoText() {
        assertThat(Map.<String, Object>copyOf(
                        RuleDefinition.of(entry("seed: 7, transform: log, interval: 5m, outliers: {threshold: 7}"))
                                .values()))
                .isEqualTo(Map.of(
                        "seed",
                        7L,
                        "transform",
                        Transform.LOG,
                        "interval",
                        Duration.ofMinutes(5),
                        "outliers",
                        Map.of("threshold", 7.0)));
    }

    @Test
    void theKeysOfAModelAndAFilterAreEqualOnceCompiled() {
        Rule built = Rule.builder(Models.localLevel().noiseSd(2).processSd(1))
                .filter(Filters.sir().particles(100))
                .build();
        Rule read = Rule.of(entry("filter: {particles: 100}, model: {type: local-level, processSd: 1, noiseSd: 2}"));
        // The order of the keys is part of a stored rule's identity.
        assertThat(built.settings())
                .isEqualTo(read.settings())
                .hasToString(read.settings().toString());
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "maxHeld: 0 | maxHeld is 0, but",
                "outliers: {threshold: 50} | outliers.threshold is 50, but",
                "events: {below: 5, above: 1} | events.below is 5, but must be no more than above",
                "events: loud | events.type is not a setting here",
                "forecast: {steps: 0}, filter: magic | filter.type is"
            })
    void aWrongValueIsReportedInItsTurnAndAsItWasWritten(String yaml, String message) {
        assertThatThrownBy(() -> Rule.of(entry("model: auto-level, " + yaml)))
                .isInstanceOf(SettingException.class)
                .hasMessageStartingWith(message);
    }

    @Test
    void aBuilderLeavesTheOneThatItCameFromAlone() {
        LocalLevelSpec first = Models.localLevel().noiseSd(1);
        assertThat(first.noiseSd(2).settings()).containsEntry("noiseSd", 2.0);
        assertThat(first.settings()).isEqualTo(Map.of("type", "local-level", "noiseSd", 1.0));
    }
}
