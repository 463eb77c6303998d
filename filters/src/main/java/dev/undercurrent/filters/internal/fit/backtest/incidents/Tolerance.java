package dev.undercurrent.filters.internal.fit.backtest.incidents;

import dev.undercurrent.filters.internal.fit.backtest.Timeline;
import java.time.Duration;
import java.util.Optional;

/** How far before or after a labelled incident a page still counts for it: some {@code ticks} or, if it is given, a {@code time}. */
public record Tolerance(int ticks, Optional<Duration> time) {
    /** The first tick that is within it of another. */
    int before(int index, Timeline timeline) {
        return time.map(span -> timeline.firstFrom(timeline.time(index).minus(span)))
                .orElse(Math.max(0, index - ticks));
    }

    /** The last tick that is within it of another. */
    int after(int index, Timeline timeline) {
        return time.map(span -> timeline.lastUpTo(timeline.time(index).plus(span)))
                .orElse(index + Math.min(ticks, timeline.size() - 1 - index));
    }
}
