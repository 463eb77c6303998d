package dev.undercurrent.filters.internal.model;

import org.jspecify.annotations.Nullable;

/**
 * A model's setting that can be estimated from data.
 *
 * @param start where to start if the user gives no value; null if it is estimated only when given, and not as 0
 */
public record Parameter(String key, Domain domain, @Nullable Object start) {
    static Parameter ifGiven(String key, Domain domain) {
        return new Parameter(key, domain, null);
    }

    static Parameter positive(String key, double start) {
        return new Parameter(key, Domain.POSITIVE, Math.max(1e-40, Math.min(start, 1e40)));
    }
}
