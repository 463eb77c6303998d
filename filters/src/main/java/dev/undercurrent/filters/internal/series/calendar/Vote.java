package dev.undercurrent.filters.internal.series.calendar;

import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;

/** Finds the number that most of the recent ones agree on, if there is one, by Boyer and Moore's majority vote. */
final class Vote {
    /** A lead is capped at this, so that a new majority takes over within about as many votes. */
    private static final int MAX_LEAD = 16;

    private double candidate = Double.NaN;
    private int lead;

    /** A number within this share of the candidate agrees with it, and is averaged into it. */
    void cast(double number, double tolerance) {
        if (number == candidate) {
            lead = Math.min(lead + 1, MAX_LEAD);
        } else if (lead == 0) {
            candidate = number;
            lead = 1;
        } else if (Math.abs(number - candidate) < tolerance * candidate) {
            lead = Math.min(lead + 1, MAX_LEAD);
            candidate += (number - candidate) / lead;
        } else {
            lead--;
        }
    }

    /** NaN before the first vote. */
    double candidate() {
        return candidate;
    }

    int lead() {
        return lead;
    }

    void write(StateWriter out) {
        out.real(candidate);
        out.int8(lead);
    }

    void read(StateReader in) {
        candidate = in.real();
        lead = in.int8();
    }
}
