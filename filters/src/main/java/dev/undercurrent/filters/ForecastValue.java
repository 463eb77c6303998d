package dev.undercurrent.filters;

import java.util.Map;
import java.util.Optional;

/** The prediction of one observed value at a {@link ForecastStep}. Immutable. Later releases will add methods, so don't implement it. */
public interface ForecastValue {
    /** Its distribution, after the transform. */
    Marginal marginal();

    /** The quantiles and probabilities that were asked for, after the transform. */
    Tails tails();

    /** Under {@code transform: log}, the prediction in the units of the ticks. */
    Optional<OriginalUnits> original();

    /** The expected shortfall at each probability that was asked for, unless that tail is too heavy to have a mean. */
    Map<Double, Double> shortfall();
}
