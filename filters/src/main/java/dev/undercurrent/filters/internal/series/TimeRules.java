package dev.undercurrent.filters.internal.series;

import dev.undercurrent.filters.internal.io.settings.Durations;
import dev.undercurrent.filters.internal.io.settings.Settings;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The settings that concern when ticks come. */
public record TimeRules(
        Optional<Duration> interval,
        Optional<Duration> grace,
        int maxHeld,
        Duration maxAhead,
        Optional<Duration> expireAfter) {
    private static final int MOST_HELD = 100_000;

    public static TimeRules from(Settings settings) {
        Optional<Duration> interval = settings.duration("interval");
        Optional<Duration> grace = settings.duration("grace");
        int maxHeld =
                grace.isPresent() || settings.has("maxHeld") ? settings.integer("maxHeld", 1, MOST_HELD, 10_000) : 0;
        return new TimeRules(
                interval,
                grace,
                maxHeld,
                settings.duration("maxAhead", Duration.ofDays(1)),
                settings.duration("expireAfter"));
    }

    /** The number of model steps between two ticks. */
    double steps(@Nullable Instant from, @Nullable Instant to) {
        if (interval.isEmpty() || from == null || to == null) {
            return 1;
        }
        return to.isAfter(from) ? Durations.seconds(Duration.between(from, to)) / Durations.seconds(interval.get()) : 0;
    }
}
