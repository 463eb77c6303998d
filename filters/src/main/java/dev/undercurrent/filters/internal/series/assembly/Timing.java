package dev.undercurrent.filters.internal.series.assembly;

import dev.undercurrent.filters.internal.io.settings.AssemblyKeys;
import dev.undercurrent.filters.internal.io.settings.Durations;
import dev.undercurrent.filters.internal.io.settings.Hours;
import dev.undercurrent.filters.internal.io.settings.RuleKeys;
import dev.undercurrent.filters.internal.io.settings.Settings;
import dev.undercurrent.filters.internal.io.text.Words;
import java.time.Duration;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;

/** The settings about time that windows and groups have in common. */
public final class Timing {
    private static final Duration SHORTEST = Duration.ofMillis(1);

    private final Duration every;
    private final Duration grace;
    private final Duration idleAfter;
    private final Duration maxAhead;
    private final ZoneId zone;
    private final List<String> hours;
    private final Periods periods;

    Timing(Settings entry, ZoneId zone) {
        this.zone = zone;
        every = entry.get(AssemblyKeys.EVERY);
        if (every.toNanos() % SHORTEST.toNanos() != 0) {
            throw entry.wrong(AssemblyKeys.EVERY.name(), "be a whole number of milliseconds");
        }
        hours = entry.find(AssemblyKeys.HOURS).orElse(List.of());
        periods = new Periods(
                every,
                zone,
                hours.stream()
                        .map(text -> Hours.parse(text)
                                .orElseThrow(() -> entry.error(
                                        AssemblyKeys.HOURS.name(),
                                        "has " + Words.quote(text) + ", but must " + Hours.RULE)))
                        .toList());
        grace = entry.get(AssemblyKeys.GRACE);
        idleAfter = entry.get(AssemblyKeys.IDLE_AFTER);
        maxAhead = entry.get(RuleKeys.MAX_AHEAD);
    }

    public Duration every() {
        return every;
    }

    public Duration grace() {
        return grace;
    }

    public Duration idleAfter() {
        return idleAfter;
    }

    public Duration maxAhead() {
        return maxAhead;
    }

    Periods periods() {
        return periods;
    }

    /** What decides where the windows start and end. */
    String shape() {
        return Durations.format(every) + " " + zone.normalized().getId();
    }

    /** A phrase for a person. */
    String describe() {
        return "every " + Durations.format(every)
                + (hours.isEmpty() ? "" : " within " + Words.printable(String.join(", ", hours)))
                + (zone.normalized().equals(ZoneOffset.UTC) ? "" : ", by the clock of " + zone.getId());
    }
}
