package dev.undercurrent.filters.internal.series;

import dev.undercurrent.filters.internal.io.settings.Durations;
import dev.undercurrent.filters.internal.io.settings.RuleKeys;
import dev.undercurrent.filters.internal.io.settings.Settings;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A rule's settings about time: how long a model step is, how long ticks wait to be put in order, and when state expires. */
public record TimeRules(
        Optional<Duration> interval,
        Optional<Duration> grace,
        int maxHeld,
        Duration maxAhead,
        Optional<Duration> expireAfter) {
    public static TimeRules from(Settings rule) {
        return new TimeRules(
                rule.find(RuleKeys.INTERVAL),
                rule.find(RuleKeys.GRACE),
                rule.has(RuleKeys.GRACE) || rule.has(RuleKeys.MAX_HELD) ? rule.get(RuleKeys.MAX_HELD) : 0,
                rule.get(RuleKeys.MAX_AHEAD),
                rule.find(RuleKeys.EXPIRE_AFTER));
    }

    /** The number of model steps between two ticks. */
    double steps(@Nullable Instant from, @Nullable Instant to) {
        if (interval.isEmpty() || from == null || to == null) {
            return 1;
        }
        return to.isAfter(from) ? Durations.seconds(Duration.between(from, to)) / Durations.seconds(interval.get()) : 0;
    }
}
