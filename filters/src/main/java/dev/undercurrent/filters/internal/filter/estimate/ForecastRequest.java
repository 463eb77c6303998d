package dev.undercurrent.filters.internal.filter.estimate;

import dev.undercurrent.filters.internal.io.settings.RuleKeys;
import dev.undercurrent.filters.internal.io.settings.Settings;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.Stream;

/**
 * What a rule's {@code forecast} section asks to be predicted in each estimate.
 *
 * @param steps how far ahead, or 0 for no forecast
 * @param quantiles the probabilities whose quantiles are wanted
 */
public record ForecastRequest(int steps, List<Double> quantiles, OptionalDouble below, OptionalDouble above) {
    public static final ForecastRequest NONE =
            new ForecastRequest(0, List.of(), OptionalDouble.empty(), OptionalDouble.empty());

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
                quantiles.stream().map(p -> Double.valueOf(name(p))).distinct().toList(),
                settings.optionalNumber(RuleKeys.BELOW),
                settings.optionalNumber(RuleKeys.ABOVE));
    }

    /** The key of a probability's quantile, such as {@code 0.01}. */
    static String name(double probability) {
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
