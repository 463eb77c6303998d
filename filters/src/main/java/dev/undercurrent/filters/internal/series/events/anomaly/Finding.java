package dev.undercurrent.filters.internal.series.events.anomaly;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A value that is part of an anomaly.
 *
 * @param sign what made this value stand out, or {@link Sign#DEVIATION} if it has only not come back
 * @param side 1 for a rise and −1 for a fall
 * @param severe whether the value is far beyond what it takes to stand out
 * @param usual the value that the usual pattern gives
 * @param scale about the standard deviation of values around that
 * @param since when the series began to leave its usual course, if its ticks have times
 */
public record Finding(
        Sign sign,
        int side,
        boolean severe,
        double usual,
        double scale,
        @Nullable Instant since) {}
