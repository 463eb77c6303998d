package dev.undercurrent.filters.internal.series;

import dev.undercurrent.filters.internal.io.settings.Durations;
import dev.undercurrent.filters.internal.io.settings.RuleKeys;
import dev.undercurrent.filters.internal.io.settings.Settings;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A rule's settings about time: how long a model step is, how long ticks wait to be put in order, when state expires, and which ticks are muted. */
public record TimeRules(
        Optional<Duration> interval,
        Optional<Duration> grace,
        int maxHeld,
        Duration maxAhead,
        Optional<Duration> expireAfter,
        Mute mute) {
    /** {@code zone} is that of the input. */
    public static TimeRules from(Settings rule, ZoneId zone) {
        return new TimeRules(
                rule.find(RuleKeys.INTERVAL),
                rule.find(RuleKeys.GRACE),
                rule.has(RuleKeys.GRACE) || rule.has(RuleKeys.MAX_HELD) ? rule.get(RuleKeys.MAX_HELD) : 0,
                rule.get(RuleKeys.MAX_AHEAD),
                rule.find(RuleKeys.EXPIRE_AFTER),
                Mute.from(rule, zone));
    }

    /** The number of model steps between two ticks. */
    double steps(@Nullable Instant from, @Nullable Instant to) {
        if (interval.isEmpty() || from == null || to == null) {
            return 1;
        }
        return to.isAfter(from) ? Durations.seconds(Duration.between(from, to)) / Durations.seconds(interval.get()) : 0;
    }
}
