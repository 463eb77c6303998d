package dev.undercurrent.filters.internal.model;

import java.util.function.Supplier;

/**
 * Says that some particles cannot take a step, as when they have left the domain of a model's equation.
 *
 * @param share the share of the particles that cannot
 * @param clause says what is wrong, which may take some work to find out
 */
public record Fault(double share, Supplier<String> clause) {
    /** {@code place} names the equation, and says what is wrong there. */
    public static Fault outOfDomain(double share, Supplier<String> place) {
        return new Fault(
                share,
                () -> (share == 1 ? "every particle has" : "some particles have") + " left the domain of "
                        + place.get());
    }

    /** A clause for a message. */
    public String describe() {
        return clause.get();
    }
}
