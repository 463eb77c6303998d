package dev.undercurrent.filters.internal.filter.estimate;

import dev.undercurrent.filters.internal.io.settings.Key;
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
 * @param shortfall the probabilities whose expected shortfall is wanted
 * @param cumulative whether each observed value is to be summed over the steps up to this one
 * @param median whether the median of each observed value is wanted
 */
public record ForecastRequest(
        int steps,
        List<Double> quantiles,
        OptionalDouble below,
        OptionalDouble above,
        List<Double> shortfall,
        boolean cumulative,
        boolean median) {
    public static final ForecastRequest NONE =
            new ForecastRequest(0, List.of(), OptionalDouble.empty(), OptionalDouble.empty(), List.of(), false, false);

    private static final int MAX_QUANTILES = 32;

    public static ForecastRequest from(Settings rule) {
        if (!rule.has(RuleKeys.FORECAST)) {
            return NONE;
        }
        Settings settings = rule.section(RuleKeys.FORECAST);
        return new ForecastRequest(
                settings.get(RuleKeys.STEPS),
                probabilities(settings, RuleKeys.QUANTILES),
                settings.optionalNumber(RuleKeys.BELOW),
                settings.optionalNumber(RuleKeys.ABOVE),
                probabilities(settings, RuleKeys.SHORTFALL),
                settings.get(RuleKeys.CUMULATIVE),
                false);
    }

    private static List<Double> probabilities(Settings settings, Key<List<Double>> key) {
        List<Double> probabilities = settings.find(key).orElse(List.of());
        if (probabilities.size() > MAX_QUANTILES) {
            throw settings.wrong(key.name(), "list at most " + MAX_QUANTILES + " probabilities");
        }
        return rounded(probabilities);
    }

    /** Probabilities that do not come from a rule, as a request holds them. */
    public static List<Double> checked(String what, double[] probabilities) {
        if (probabilities.length > MAX_QUANTILES) {
            throw new IllegalArgumentException(what + " must list at most " + MAX_QUANTILES + " probabilities");
        }
        for (double probability : probabilities) {
            if (!RuleKeys.PROBABILITY.test().test(probability)) {
                throw new IllegalArgumentException(
                        what + " must " + RuleKeys.PROBABILITY.words() + ", not " + probability);
            }
        }
        return rounded(Arrays.stream(probabilities).boxed().toList());
    }

    private static List<Double> rounded(List<Double> probabilities) {
        return probabilities.stream()
                .map(p -> Double.valueOf(name(p)))
                .distinct()
                .toList();
    }

    /** This request for another step. */
    public ForecastRequest at(int ahead) {
        return new ForecastRequest(ahead, quantiles, below, above, shortfall, cumulative, median);
    }

    public ForecastRequest withQuantiles(List<Double> others) {
        return new ForecastRequest(steps, others, below, above, shortfall, cumulative, median);
    }

    public ForecastRequest withShortfall(List<Double> others) {
        return new ForecastRequest(steps, quantiles, below, above, others, cumulative, median);
    }

    public ForecastRequest withCumulative(boolean sums) {
        return new ForecastRequest(steps, quantiles, below, above, shortfall, sums, median);
    }

    public ForecastRequest withMedian() {
        return new ForecastRequest(steps, quantiles, below, above, shortfall, cumulative, true);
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
                        above.stream().mapToObj(any -> "above"),
                        shortfall.stream().map(p -> "shortfall." + name(p)))
                .flatMap(paths -> paths)
                .toList();
    }
}
