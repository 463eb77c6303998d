package dev.undercurrent.filters.internal.filter.estimate;

import dev.undercurrent.filters.internal.io.settings.RuleKeys;
import dev.undercurrent.filters.internal.io.settings.Settings;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.Stream;

/**
 * What a rule's {@code forecast} section asks to be predicted in each estimate.
 *
 * @param steps how far ahead, or 0 for no forecast
 * @param quantiles the probabilities whose quantiles are wanted
 * @param median whether the median of each observed value is wanted
 */
public record ForecastRequest(
        int steps, List<Double> quantiles, OptionalDouble below, OptionalDouble above, boolean median) {
    public static final ForecastRequest NONE =
            new ForecastRequest(0, List.of(), OptionalDouble.empty(), OptionalDouble.empty(), false);

    private static final int MAX_QUANTILES = 32;

    public static ForecastRequest from(Settings rule) {
        if (!rule.has(RuleKeys.FORECAST)) {
            return NONE;
        }
        Settings settings = rule.section(RuleKeys.FORECAST);
        int steps = settings.get(RuleKeys.STEPS);
        List<Double> quantiles = settings.find(RuleKeys.QUANTILES).orElse(List.of());
        if (quantiles.size() > MAX_QUANTILES) {
            throw settings.wrong("quantiles", "list at most " + MAX_QUANTILES + " probabilities");
        }
        return new ForecastRequest(
                steps,
                rounded(quantiles),
                settings.optionalNumber(RuleKeys.BELOW),
                settings.optionalNumber(RuleKeys.ABOVE),
                false);
    }

    /** Probabilities that do not come from a rule, as a request holds them. */
    public static List<Double> checkedQuantiles(double[] probabilities) {
        if (probabilities.length > MAX_QUANTILES) {
            throw new IllegalArgumentException("quantiles must list at most " + MAX_QUANTILES + " probabilities");
        }
        for (double probability : probabilities) {
            if (!RuleKeys.PROBABILITY.test().test(probability)) {
                throw new IllegalArgumentException(
                        "quantiles must " + RuleKeys.PROBABILITY.words() + ", not " + probability);
            }
        }
        return rounded(Arrays.stream(probabilities).boxed().toList());
    }

    private static List<Double> rounded(List<Double> probabilities) {
        return probabilities.stream().map(p -> Double.valueOf(name(p))).distinct().toList();
    }

    /** This request for another step. */
    public ForecastRequest at(int ahead) {
        return new ForecastRequest(ahead, quantiles, below, above, median);
    }

    public ForecastRequest withQuantiles(List<Double> others) {
        return new ForecastRequest(steps, others, below, above, median);
    }

    public ForecastRequest withMedian() {
        return new ForecastRequest(steps, quantiles, below, above, true);
    }

    /** The key of a probability's quantile, such as {@code 0.01}. */
    public static String name(double probability) {
        return BigDecimal.valueOf(probability)
                .round(new MathContext(12))
                .stripTrailingZeros()
                .toPlainString();
    }

    public boolean hasTails() {
        return !quantiles.isEmpty() || below.isPresent() || above.isPresent();
    }

    /** The paths of the tails, under an observed value. */
    List<String> tailPaths() {
        return Stream.of(
                        quantiles.stream().map(p -> "quantiles." + name(p)),
                        below.stream().mapToObj(any -> "below"),
                        above.stream().mapToObj(any -> "above"))
                .flatMap(paths -> paths)
                .toList();
    }
}
