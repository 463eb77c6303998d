package dev.undercurrent.filters.internal.model.law;

import java.util.function.DoublePredicate;

/** The values that a law can give. */
public enum Outcomes {
    REAL(x -> true, "a number"),
    POSITIVE(x -> x > 0, "a number above 0"),
    PROPORTION(x -> x > 0 && x < 1, "a number strictly between 0 and 1"),
    /** Between two of the law's arguments. */
    INTERVAL(x -> true, "a number"),
    /** Beyond a thousand million, a count's log-probability cancels too many digits. */
    COUNT(x -> x >= 0 && x <= 1e9 && x == Math.rint(x), "a whole number from 0 to 1e9"),
    BINARY(x -> x == 0 || x == 1, "0 or 1");

    @SuppressWarnings("ImmutableEnumChecker") // It is a pure function.
    private final DoublePredicate test;

    private final String words;

    Outcomes(DoublePredicate test, String words) {
        this.test = test;
        this.words = words;
    }

    public boolean contains(double x) {
        return test.test(x);
    }

    public boolean discrete() {
        return this == COUNT || this == BINARY;
    }

    public String words() {
        return words;
    }
}
