package dev.undercurrent.filters.internal.model;

import java.util.function.Supplier;

/**
 * Says that some particles have left the domain of a model's equation.
 *
 * @param share the share of the particles that have
 * @param place names the equation and says what is wrong, which takes some work to find out
 */
public record Fault(double share, Supplier<String> place) {
    /** A clause for a message. */
    public String describe() {
        return (share == 1 ? "every particle has" : "some particles have") + " left the domain of " + place.get();
    }
}
