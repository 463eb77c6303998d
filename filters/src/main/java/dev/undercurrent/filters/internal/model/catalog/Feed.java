package dev.undercurrent.filters.internal.model.catalog;

import dev.undercurrent.filters.internal.io.settings.Settings;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;

/** What a configuration's section named input tells its rules. It is no setting of theirs: a model that needs a part of it records that part among its own settings, so that a stored rule stands alone.
 *
 * @param values the fields of a tick's values, if they are named
 * @param inputs the fields of its inputs
 * @param ownNoise whether ticks carry the standard deviation of their noise
 */
public record Feed(ZoneId zone, List<String> values, List<String> inputs, boolean ownNoise) {
    /** The key under which a rule's entry holds it. */
    public static final String KEY = "input";

    public static final Feed UNKNOWN = new Feed(ZoneOffset.UTC, List.of(), List.of(), false);

    /** Takes the feed out of a rule's settings. */
    public static Feed takeFrom(Settings rule) {
        return rule.take(KEY, Feed.class).orElse(UNKNOWN);
    }
}
