package dev.undercurrent.filters.internal.model.display;

import dev.undercurrent.filters.Marginal;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** Adds {@code volatility} to a state whose first component is a log-variance: the return's standard deviation over a year.
 *
 * @param yearlyVariance the variance of a year's return when the log-variance is 0
 */
public record YearlyVolatility(double yearlyVariance) implements Display {
    @Override
    public List<String> names(List<String> own) {
        return Stream.concat(own.stream(), Stream.of("volatility")).toList();
    }

    @Override
    public Marginal[] state(Marginal[] own) {
        Marginal[] shown = Arrays.copyOf(own, own.length + 1);
        shown[own.length] = Exponential.of(own[0], 0.5, 0.5 * StrictMath.log(yearlyVariance));
        return shown;
    }
}
