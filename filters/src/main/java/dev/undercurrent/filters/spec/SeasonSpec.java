package dev.undercurrent.filters.spec;

import java.time.Duration;

/** One season of a structural model. */
public final class SeasonSpec extends Spec<SeasonSpec> {
    SeasonSpec() {}

    /** A season of this length. The rule then needs an interval. */
    public static SeasonSpec of(Duration period) {
        return new SeasonSpec().with("period", period.toString());
    }

    /** A season of this many steps. */
    public static SeasonSpec ofSteps(double period) {
        return new SeasonSpec().with("period", period);
    }

    /** A season of a year. The rule then needs an interval. */
    public static SeasonSpec yearly() {
        return new SeasonSpec().with("period", "1y");
    }

    /** How many waves it is the sum of. More give a sharper shape. */
    public SeasonSpec harmonics(int count) {
        return with("harmonics", count);
    }

    /** The standard deviation of the change of each wave in one step. */
    public SeasonSpec sd(double value) {
        return with("sd", value);
    }

    /** The name of its component. */
    public SeasonSpec name(String name) {
        return with("name", name);
    }
}
