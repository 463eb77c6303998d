package dev.undercurrent.filters.internal.series.events;

import dev.undercurrent.filters.internal.io.settings.RuleKeys;
import dev.undercurrent.filters.internal.io.settings.Settings;
import dev.undercurrent.filters.internal.io.settings.Values;
import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * How long a series must be quiet before its incident closes. That is after {@code time}, but no sooner than {@code fewestTicks} and no
 * later than {@code mostTicks}.
 *
 * @param untimedTicks how many it takes where ticks have no times
 */
public record HoldOff(int fewestTicks, int mostTicks, int untimedTicks, Duration time) {
    private static final int USUAL_TICKS = 30;

    /** Thirty ticks suit fast series. On daily data they are a month, which would join outages that have nothing to do with each other. */
    static final HoldOff USUAL = new HoldOff(3, USUAL_TICKS, USUAL_TICKS, Duration.ofHours(3));

    /** The setting in a section {@code events}, which is a number of ticks or a duration. */
    static HoldOff from(Settings events) {
        if (!events.has(RuleKeys.HOLD_OFF_TICKS)) {
            return USUAL;
        }
        if (Values.toNumber(events.require("holdOff", "be a number of ticks, or a duration"))
                .isEmpty()) {
            return new HoldOff(1, Integer.MAX_VALUE, USUAL_TICKS, events.get(RuleKeys.HOLD_OFF_TIME));
        }
        int ticks = Math.max(1, events.get(RuleKeys.HOLD_OFF_TICKS));
        return new HoldOff(ticks, ticks, ticks, Duration.ZERO);
    }

    /** Whether so many quiet ticks are enough, from the time of the last sign of trouble to now. */
    public boolean passed(long quietTicks, @Nullable Instant lastSign, @Nullable Instant now) {
        if (lastSign == null || now == null) {
            return quietTicks >= untimedTicks;
        }
        return quietTicks >= mostTicks
                || (quietTicks >= fewestTicks && Duration.between(lastSign, now).compareTo(time) > 0);
    }
}
