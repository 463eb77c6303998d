package dev.undercurrent.filters;

import static org.assertj.core.api.Assertions.assertThat;

import dev.undercurrent.filters.internal.filter.particle.BackwardKernel;
import dev.undercurrent.filters.internal.filter.variance.Variances;
import dev.undercurrent.filters.internal.io.settings.Settings;
import dev.undercurrent.filters.internal.series.rule.LearningTypes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * A series that is restored goes on as if it had never stopped, under every model, filter, smoother and learner that can
 * be combined. Each of them joins by being registered.
 */
@Tag("slow")
class RestoreContractTest {
    /** Past a learner's burn-in of 30 ticks, and its warm-up of 64 observations. */
    private static final int LEARNING_STEPS = 76;

    private static final int STEPS = 24;

    /** No smoother, each filter's own with and without a lag, and every other backward kernel. */
    private static final List<String> SMOOTHERS = Stream.concat(
                    Stream.of("smoothing: none", "smoothing: {}", "smoothing: {lag: 3}"),
                    Arrays.stream(BackwardKernel.values())
                            .filter(kernel -> kernel != BackwardKernel.METROPOLIS)
                            .map(kernel -> "smoothing: {lag: 2, kernel: " + Settings.nameOf(kernel) + "}"))
            .toList();

    static Stream<Arguments> pairings() {
        return FilterContractTest.pairings();
    }

    /** The rule, unless a section other than the model refuses the combination. */
    private static Optional<Rule> combined(String... entries) {
        try {
            return Optional.of(Runs.rule(entries));
        } catch (SettingException refused) {
            assertThat(refused.path()).matches("(smoothing|variance|learning|prior).*");
            return Optional.empty();
        }
    }

    /** Few particles show a fault as well as many. */
    private static String small(String filter) {
        return Examples.quick(filter).replaceFirst("particles: (100|64)", "particles: 16");
    }

    private static void assertRestores(Rule rule, List<double[]> values) {
        Rule reread = Rule.of(rule.settings());
        List<Estimate> restored = new ArrayList<>();
        Series series = new Series("a", rule);
        for (double[] value : values) {
            series = Series.restore("a", reread, series.snapshot());
            series.accept(Tick.of(value), restored::add);
        }
        assertThat(restored).as("%s", rule.settings()).isEqualTo(Runs.run(rule, values));
    }

    @ParameterizedTest
    @MethodSource("pairings")
    void underEverySmootherAndVariance(String filter, String model) {
        List<double[]> values = FilterContractTest.gappy(model, STEPS);
        Stream<String> variances = new TreeSet<>(Variances.names()).stream().map(name -> "variance: " + name);
        List<Rule> rules = Stream.concat(SMOOTHERS.stream(), variances)
                .flatMap(option -> combined(model, small(filter), option).stream())
                .toList();
        assertThat(rules).isNotEmpty();
        rules.forEach(rule -> assertRestores(rule, values));
    }

    static Stream<Arguments> learners() {
        return new TreeSet<>(LearningTypes.names())
                .stream()
                        .flatMap(learner -> pairings()
                                .map(Arguments::get)
                                .filter(pair -> combined(
                                                (String) pair[1], small((String) pair[0]), "learning: " + learner)
                                        .isPresent())
                                .map(pair -> Arguments.of(learner, pair[0], pair[1])));
    }

    /** A learner that needs a prior is held to the same in {@link PosteriorTest}. With the parameters given, and with them left out; with all learned, and with each one fixed. */
    @ParameterizedTest
    @MethodSource("learners")
    void underEveryLearner(String learner, String filter, String model) {
        List<double[]> values = FilterContractTest.gappy(model, LEARNING_STEPS);
        String leftOut = model.replaceAll(", (mu|phi|sigma|c|processSd|slopeSd|noiseSd): [-.\\d]+", "");
        assertThat(leftOut).isNotEqualTo(model);
        for (String smoother : SMOOTHERS) {
            assertRestores(Runs.rule(leftOut, small(filter), smoother, "learning: " + learner), values);
        }
        Rule given = Runs.rule(model, small(filter), "learning: " + learner);
        assertRestores(given, values);
        for (String fixed : Runs.last(Runs.run(given, values)).parameters().keySet()) {
            assertRestores(
                    Runs.rule(leftOut, small(filter), "learning: {type: %s, fixed: [%s]}".formatted(learner, fixed)),
                    values);
        }
    }
}
