package dev.undercurrent.filters.internal.filter.estimate;

import dev.undercurrent.filters.internal.io.settings.Settings;
import dev.undercurrent.filters.internal.math.Range;
import dev.undercurrent.filters.internal.model.Limits;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.Stream;

/** What a rule's {@code forecast} section asks for.
 *
 * @param steps how far ahead, or 0 for no forecast
 * @param quantiles the probabilities whose quantiles are wanted
 */
public record ForecastRequest(int steps, List<Double> quantiles, OptionalDouble below, OptionalDouble above) {
    public static final ForecastRequest NONE =
            new ForecastRequest(0, List.of(), OptionalDouble.empty(), OptionalDouble.empty());

    private static final int MAX_QUANTILES = 32;
    private static final Range PROBABILITY =
            new Range(p -> p >= 1e-9 && p <= 1 - 1e-9, "lie between 0 and 1, at least 1e-9 from both");

    public static ForecastRequest from(Settings rule) {
        if (!rule.has("forecast")) {
            return NONE;
        }
        Settings settings = rule.section("forecast");
        int steps = settings.integer("steps", 1, Limits.MAX_LAG, 1);
        double[] quantiles = settings.has("quantiles") ? settings.vector("quantiles", 0, PROBABILITY) : new double[0];
        if (quantiles.length > MAX_QUANTILES) {
            throw settings.wrong("quantiles", "list at most " + MAX_QUANTILES + " probabilities");
        }
        return new ForecastRequest(
                steps,
                Arrays.stream(quantiles)
                        .mapToObj(p -> Double.valueOf(name(p)))
                        .distinct()
                        .toList(),
                settings.optionalNumber("below", Range.ANY),
                settings.optionalNumber("above", Range.ANY));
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
