package dev.undercurrent.filters.internal.series;

import dev.undercurrent.filters.Tick;
import java.util.Optional;
import java.util.regex.Pattern;

/** Follows one series' raw values, and says whether they are the running total of a counter. */
public final class CounterSigns {
    /** The endings that Prometheus and OpenTelemetry give to counters. */
    private static final Pattern CONVENTION = Pattern.compile("(?i).*[._](total|count|sum|bucket)");

    /** Other words in the names of running totals, as in Telegraf's {@code bytes_recv} and a meter's {@code energy_kwh}. */
    private static final Pattern WORDS = Pattern.compile(
            "(?i).*(total|counter|cumul|odometer|kwh|energy|requests|packets|octets|errors|reads|writes|bytes.?(sent|recv|in|out|read|writ)|(rx|tx|read|write).?bytes).*");

    /** Words in the names of things that fill up and are emptied, which looks like a restart. */
    private static final Pattern GAUGES =
            Pattern.compile("(?i).*(queue|depth|backlog|lag|heap|used|usage|size|level|pending).*");

    /** Fewer rises than these may be chance: with a name that says so, and without one. */
    private static final int RISES_WITH_NAME = 8;

    private static final int RISES_WITHOUT_NAME = 50;

    /** A counter restarts seldom. A sawtooth, such as a queue that is emptied, falls more often than once in this many rises. */
    private static final int RISES_PER_RESTART = 20;

    private double last = Double.NaN;
    private long rises;
    private long restarts;
    private boolean falls;
    private boolean fractions;
    private Optional<Tick.Counter> declared = Optional.empty();

    public void add(Tick tick) {
        declared = tick.counter();
        double value = tick.size() == 1 ? tick.value(0) : -1;
        if (!Double.isNaN(value)) {
            // A restart leaves only what has been counted since.
            boolean restart = value < last / 2;
            rises += value > last ? 1 : 0;
            restarts += restart ? 1 : 0;
            falls |= value < 0 || (value < last && !restart);
            fractions |= value != Math.rint(value);
            last = value;
        }
    }

    /** What the format has said of the series. */
    public Optional<Tick.Counter> declared() {
        return declared;
    }

    /** Whether it never falls but to restart, and has risen for long enough to be sure of that. */
    public boolean onlyRises() {
        return risesAtLeast(RISES_WITHOUT_NAME);
    }

    private boolean risesAtLeast(int least) {
        return !falls && rises >= least && restarts * RISES_PER_RESTART <= rises;
    }

    /** Whether it is a running total. A trend also only rises, so the name or a restart must say so too. {@code name} is without tags. */
    public boolean isTotal(String name) {
        if (declared.isPresent()) {
            return !declared.get().delta();
        }
        if (!risesAtLeast(RISES_WITH_NAME)) {
            return false;
        }
        boolean named =
                CONVENTION.matcher(name).matches() || WORDS.matcher(name).matches();
        return named
                || (onlyRises()
                        && restarts > 0
                        && !fractions
                        && !GAUGES.matcher(name).matches());
    }

    /** Whether nothing speaks against it, as with a count of errors that has stood still. */
    public boolean mayBeTotal() {
        return risesAtLeast(0);
    }
}
