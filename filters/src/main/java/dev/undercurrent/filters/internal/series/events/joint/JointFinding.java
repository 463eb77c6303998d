package dev.undercurrent.filters.internal.series.events.joint;

import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A tick that is part of an anomaly of several values.
 *
 * @param value the index of the value that is most to blame, which the rest describes
 * @param side 1 if it is too high, and −1 if it is too low
 * @param severe whether it is far beyond what it takes to stand out
 * @param usual where it should be, by its own course if that is the sign, and otherwise by the other values
 * @param shares each value's share of the blame
 * @param since when the values began to leave their usual course, if the ticks have times
 */
public record JointFinding(
        int value,
        Sign sign,
        int side,
        boolean severe,
        double usual,

        List<Double> shares,
        @Nullable Instant since) {
    /** What makes a value stand out. */
    public enum Sign {
        /** One tick lies far from its prediction. */
        JOLT,
        /** Its latest ticks disagree with the other values. */
        RELATION,
        /** Its latest ticks have left its own usual course. */
        OWN
    }
}
