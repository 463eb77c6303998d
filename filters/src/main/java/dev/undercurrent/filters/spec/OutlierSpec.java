package dev.undercurrent.filters.spec;

import dev.undercurrent.filters.internal.io.settings.RuleKeys;

/** Which values are too improbable to use. */
public final class OutlierSpec extends Spec<OutlierSpec> {
    OutlierSpec() {}

    /** Values beyond this many standard deviations, or, for a number below 1, values that are this improbable. */
    public static OutlierSpec threshold(double threshold) {
        return new OutlierSpec().with(RuleKeys.THRESHOLD, threshold);
    }

    /** After this many outliers in a row, the series restarts at the new level. */
    public OutlierSpec resetAfter(int value) {
        return with(RuleKeys.RESET_AFTER, value);
    }
}
