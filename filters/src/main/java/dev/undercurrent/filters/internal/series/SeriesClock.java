package dev.undercurrent.filters.internal.series;

import dev.undercurrent.filters.internal.filter.FilterRequest;
import dev.undercurrent.filters.internal.filter.estimate.Report;
import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import dev.undercurrent.filters.internal.series.calendar.SeriesCalendar;
import dev.undercurrent.filters.internal.series.calendar.Timetable;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Counts one series' steps, measures the gaps between them, keeps its calendar, and gives each report its number and its time. */
final class SeriesClock {
    private static final String CALENDAR = "calendar";
    private final TimeRules rules;
    private final int lag;

    /** The times of the last {@code lag} steps, oldest first, of which the first is that of a smoothed state. */
    private final List<Optional<Instant>> recent = new ArrayList<>();

    private final TimeSlot latest = new TimeSlot();
    private final ZoneId zone;
    private SeriesCalendar calendar;
    private long steps;

    SeriesClock(TimeRules rules, int lag, ZoneId zone) {
        this.zone = zone;
        calendar = new SeriesCalendar(zone);
        this.rules = rules;
        this.lag = lag;
    }

    /** The number of the step to come. */
    long number() {
        return steps;
    }

    Optional<Instant> latest() {
        return Optional.ofNullable(latest.get());
    }

    /** The model steps from the latest time to this one. */
    double elapsed(@Nullable Instant time) {
        return rules.steps(latest.get(), time);
    }

    /** Moves on to the time of a tick that has been taken. */
    void reach(@Nullable Instant time) {
        if (time != null && !latest.isAfter(time)) {
            double gap = latest.secondsUntil(time);
            if (gap > 0 && gap < Double.POSITIVE_INFINITY) {
                calendar.add(gap, time);
            }
            latest.set(time);
        }
    }

    /** The usual seconds between ticks, or NaN. */
    double usualGap() {
        return calendar.usualGap();
    }

    /** The time of each step from the latest on, which is step 0. */
    Timetable future() {
        Instant now = latest.get();
        return now == null ? Timetable.NONE : calendar.after(now, rules.interval());
    }

    /** Ends a step. */
    void stamp(Report report, @Nullable Instant time) {
        report.step = steps++;
        report.time = time;
        if (report.smoothed.length > 0) {
            report.smoothedStep = report.step - lag;
            report.smoothedTime = recent.get(recent.size() - lag).orElse(null);
        }
        if (lag > 0 && lag < FilterRequest.WHOLE) {
            recent.add(Optional.ofNullable(time));
            recent.subList(0, Math.max(0, recent.size() - lag)).clear();
        }
    }

    void skip(long count) {
        steps += count;
    }

    void forgetTime() {
        latest.set(null);
        calendar = new SeriesCalendar(zone);
    }

    void write(StateWriter out) {
        out.int64(steps);
        out.time(latest.get());
    }

    void read(StateReader in) {
        steps = in.int64();
        latest.set(in.time());
    }

    void writeSections(StateWriter out) {
        if (calendar.started()) {
            out.section(CALENDAR, calendar::write);
        }
    }

    void readSections(StateReader in) {
        in.section(CALENDAR, calendar::read);
    }

    void writeRecent(StateWriter out) {
        out.int32(recent.size());
        recent.forEach(time -> out.time(time.orElse(null)));
    }

    void readRecent(StateReader in) {
        for (int left = in.count(); left > 0; left--) {
            recent.add(Optional.ofNullable(in.time()));
        }
    }
}
