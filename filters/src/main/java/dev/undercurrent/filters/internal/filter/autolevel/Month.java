package dev.undercurrent.filters.internal.filter.autolevel;

import dev.undercurrent.filters.internal.io.settings.Durations;
import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import java.time.DayOfWeek;
import java.time.LocalDate;

/** The shape of the month, day by day. Its second half is counted back from its end, so that last days meet in months of any length. */
final class Month {
    private static final int DAYS = 31;

    /** Days up to this one are counted from the start. */
    private static final int MIDDLE = 15;

    private static final double DAY = Durations.seconds(Durations.DAY);

    private final Profile profile = new Profile(DAYS);

    /** Until a series has had a value at a weekend, its months end on their last weekday. */
    private boolean weekends;

    boolean shown() {
        return profile.complete() && profile.shown();
    }

    double at(Moment moment) {
        return profile.at(phase(date(moment)));
    }

    private static LocalDate date(Moment moment) {
        long day = (long) Math.floor(moment.local() / DAY);
        return LocalDate.ofEpochDay(Math.max(LocalDate.MIN.toEpochDay(), Math.min(day, LocalDate.MAX.toEpochDay())));
    }

    private double phase(LocalDate date) {
        int day = date.getDayOfMonth();
        if (day <= MIDDLE) {
            return (day - 1.0) / DAYS;
        }
        int last = date.lengthOfMonth();
        int daysOff = weekends ? 0 : daysAfterFriday(date.withDayOfMonth(last));
        return (DAYS - 1.0 - Math.max(0, last - daysOff - day)) / DAYS;
    }

    private static int daysAfterFriday(LocalDate date) {
        return Math.max(0, date.getDayOfWeek().getValue() - DayOfWeek.FRIDAY.getValue());
    }

    /** Takes a value that comes some steps after the last, if the series has one at least daily. */
    void learn(Moment moment, double value, double steps, Profile.Trust trust) {
        if (moment.timed() && moment.gap() <= DAY) {
            LocalDate date = date(moment);
            weekends |= daysAfterFriday(date) > 0;
            double span = moment.gap() / (DAYS * DAY);
            profile.learn(phase(date), span, steps * span, value, trust);
        }
    }

    void forgetLevel() {
        profile.forgetBaseline();
    }

    void write(StateWriter out) {
        profile.write(out);
        out.flag(weekends);
    }

    void read(StateReader in) {
        profile.read(in);
        weekends = in.flag();
    }
}
