package dev.undercurrent.filters.internal.filter.autolevel;

import dev.undercurrent.filters.Marginal;
import dev.undercurrent.filters.internal.filter.estimate.Report;
import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import dev.undercurrent.filters.internal.model.Bounds;
import java.util.Optional;

/** The bounds of a series: those of its {@code range}, or else zero from below while it has long had no negative value. */
final class Limits {
    /** A new series counts as not negative after this many values. */
    private static final int FIRST_PROOF = 30;

    /** One that has been negative needs this many. */
    private static final int LATER_PROOF = 5000;

    private final Optional<Bounds> given;

    /** How many more values that are not negative it takes. */
    private int wanted = FIRST_PROOF;

    Limits(Optional<Bounds> given) {
        this.given = given;
    }

    Bounds now() {
        return given.orElse(wanted == 0 ? Bounds.NOT_NEGATIVE : Bounds.NONE);
    }

    /** Whether a value lies so far outside a given range that it can be no reading: by more than the range is wide. */
    boolean rulesOut(double value) {
        Bounds range = given.orElse(Bounds.NONE);
        return Math.abs(value - range.confine(value)) > range.high() - range.low();
    }

    /** A distribution whose mean and interval are moved within some bounds. */
    static Marginal confine(Marginal marginal, Bounds bounds) {
        return marginal.lower() >= bounds.low() && marginal.upper() <= bounds.high()
                ? marginal
                : Report.marginal(
                        bounds.confine(marginal.mean()),
                        marginal.sd(),
                        bounds.confine(marginal.lower()),
                        bounds.confine(marginal.upper()));
    }

    Marginal confine(Marginal marginal) {
        return confine(marginal, now());
    }

    void learn(double value) {
        wanted = value < 0 ? LATER_PROOF : Math.max(0, wanted - 1);
    }

    void forget() {
        wanted = FIRST_PROOF;
    }

    void write(StateWriter out) {
        out.int32(wanted);
    }

    void read(StateReader in) {
        wanted = in.int32();
    }
}
