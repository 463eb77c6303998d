package dev.undercurrent.serdes.internal.file;

import dev.undercurrent.serdes.internal.record.RepeatedTime;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** Tells the two passes of the hour that comes twice in autumn apart, by where each series has got to. */
final class RepeatedHour {
    /** A series' latest time, and the last step forward that it took. */
    private record Pace(Instant latest, Duration step) {}

    private final Map<String, Pace> series = new HashMap<>();

    /** The tick with its time settled. Ticks must come oldest first. */
    FileTick settle(FileTick given) {
        if (given.tick().time().isEmpty()) {
            return given;
        }
        Pace pace = series.get(given.series());
        Instant time = given.tick().time().get();
        if (pace != null && given.repeated().isPresent() && !time.isAfter(pace.latest)) {
            // The clock has stood still or gone back. It is the second pass if that is nearer to the time that was due,
            // which a row that is a little out of order, or one of several in a second, is not.
            RepeatedTime repeated = given.repeated().get();
            Duration shift = Duration.between(repeated.first(), repeated.second());
            Duration step = pace.step.isZero() || pace.step.compareTo(shift) > 0 ? shift : pace.step;
            time = repeated.nearest(pace.latest.plus(step));
        }
        if (pace == null || time.isAfter(pace.latest)) {
            series.put(
                    given.series(), new Pace(time, pace == null ? Duration.ZERO : Duration.between(pace.latest, time)));
        }
        return new FileTick(
                given.index(), given.line(), given.series(), given.tick().at(time), Optional.empty(), given.label());
    }
}
