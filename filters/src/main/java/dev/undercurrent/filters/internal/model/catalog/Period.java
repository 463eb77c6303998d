package dev.undercurrent.filters.internal.model.catalog;

import dev.undercurrent.filters.internal.io.settings.Durations;
import dev.undercurrent.filters.internal.io.settings.Settings;
import dev.undercurrent.filters.internal.io.settings.Values;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;

/** The period of a season.
 *
 * @param duration its length, if it was given as a time
 */
public record Period(double steps, Optional<Duration> duration) {
    private static final String ONE_YEAR = "1y";
    private static final Map<Duration, String> NAMES =
            Map.of(Durations.DAY, "daily", Durations.WEEK, "weekly", Durations.YEAR, "yearly");

    public static Period of(Duration duration, Duration interval) {
        return new Period(Durations.seconds(duration) / Durations.seconds(interval), Optional.of(duration));
    }

    static Period read(Settings season, Optional<Duration> interval) {
        String rule = "be a duration, such as 1d, 1w or 1y, or a number of steps, and span at least two steps";
        Object given = season.require("period", rule);
        Optional<Duration> duration =
                given.equals(ONE_YEAR) ? Optional.of(Durations.YEAR) : Durations.parse(given.toString());
        if (duration.isPresent() && interval.isEmpty()) {
            throw season.error(
                    "period", "is a duration, so the rule needs the time that one step stands for, as in interval: 1h");
        }
        Period period = duration.isPresent()
                ? of(duration.get(), interval.get())
                : new Period(Values.toNumber(given).orElse(Double.NaN), Optional.empty());
        if (!(period.steps >= 2 && Double.isFinite(period.steps))) {
            throw season.wrong("period", rule);
        }
        season.record("period", period.written());
        return period;
    }

    /** As settings hold it. */
    public Object written() {
        return duration.<Object>map(length -> length.equals(Durations.YEAR) ? ONE_YEAR : Durations.format(length))
                .orElse(steps);
    }

    /** The usual name of such a season, if it has one. */
    Optional<String> name() {
        return duration.map(NAMES::get);
    }

    /** People keep their days and weeks by the clock on the wall. */
    boolean followsClock() {
        return duration.filter(length -> length.equals(Durations.DAY) || length.equals(Durations.WEEK))
                .isPresent();
    }
}
