package dev.undercurrent.filters.internal.model.structural;

import dev.undercurrent.filters.internal.model.Step;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;

/** The clock on the wall in a time zone.
 *
 * @param interval the time that one step stands for
 */
public record LocalClock(ZoneId zone, Duration interval) {
    /** The steps by which it was put forward during a step's gap. */
    double stepsGained(Step step) {
        if (step.time().isEmpty()) {
            return 0;
        }
        double seconds = (double) interval.toSeconds() + interval.toNanosPart() / 1e9;
        Instant now = step.time().get();
        Instant then = now.minusMillis(Math.round(1000 * seconds * step.elapsed()));
        return (zone.getRules().getOffset(now).getTotalSeconds()
                        - zone.getRules().getOffset(then).getTotalSeconds())
                / seconds;
    }
}
