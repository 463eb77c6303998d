package dev.undercurrent.filters;

import java.util.Map;
import java.util.OptionalDouble;

/** The tails of one observed value in a forecast, as the rule's {@code forecast} section asks for them.
 *
 * @param quantiles the value at each of the probabilities, in their order
 * @param below the probability of a value under the rule's {@code below}
 * @param above the probability of a value over the rule's {@code above}
 */
public record Tails(Map<Double, Double> quantiles, OptionalDouble below, OptionalDouble above) {}
