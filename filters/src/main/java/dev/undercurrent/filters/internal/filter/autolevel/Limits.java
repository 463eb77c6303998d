package dev.undercurrent.filters.internal.filter.autolevel;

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
