package dev.undercurrent.filters.internal.model.catalog;

import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;

/**
 * What a configuration's section named input says about the ticks that its rules will get. It is not stored with a rule: a
 * model that needs a part of it, such as the time zone, records that among its own settings, so that a stored rule stands
 * alone.
 *
 * @param values the fields of a tick's values, if they are named
 * @param inputs the fields of its inputs
 * @param ownNoise whether ticks carry the standard deviation of their noise
 */
public record Feed(ZoneId zone, List<String> values, List<String> inputs, boolean ownNoise) {
    /** The key under which a rule's entry holds it. */
    public static final String KEY = "input";

    public static final Feed UNKNOWN = new Feed(ZoneOffset.UTC, List.of(), List.of(), false);
}
