package dev.undercurrent.filters.spec;

import java.util.Map;

/** Which values are too improbable to use. */
public final class OutlierSpec extends Spec<OutlierSpec> {
    OutlierSpec(Map<String, Object> settings) {
        super(settings, OutlierSpec::new);
    }

    /** Values beyond this many standard deviations, or, for a number below 1, values that are this improbable. */
    public static OutlierSpec threshold(double threshold) {
        return new OutlierSpec(Map.of("threshold", threshold));
    }

    /** After this many outliers in a row, the series restarts at the new level. */
    public OutlierSpec resetAfter(int value) {
        return with("resetAfter", value);
    }
}
