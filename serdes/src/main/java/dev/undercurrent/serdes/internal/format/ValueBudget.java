package dev.undercurrent.serdes.internal.format;

import dev.undercurrent.serdes.internal.text.Json;
import dev.undercurrent.serdes.internal.text.RecordLimits;
import dev.undercurrent.serdes.internal.text.RejectedException;

/** Counts the values of one record as they are read, so that a few bytes cannot unfold into a heap's worth of them. */
public final class ValueBudget {
    private int left = RecordLimits.MAX_VALUES;

    /** Takes note of a value inside this many objects and lists. */
    public void take(int depth) throws RejectedException {
        if (--left < 0) {
            throw RecordLimits.exceeded("the record has more than " + RecordLimits.MAX_VALUES + " values");
        }
        if (depth > Json.MAX_DEPTH) {
            throw RecordLimits.exceeded("the record is nested more than " + Json.MAX_DEPTH + " deep");
        }
    }
}
