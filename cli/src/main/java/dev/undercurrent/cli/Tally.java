package dev.undercurrent.cli;

import dev.undercurrent.cli.internal.Terminal;
import dev.undercurrent.filters.Rejection;
import dev.undercurrent.filters.StepFailure;
import dev.undercurrent.filters.Tick;
import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.filters.internal.series.OutOfDomain;
import dev.undercurrent.serdes.internal.config.Rules;
import dev.undercurrent.serdes.internal.file.TickFile;
import dev.undercurrent.serdes.internal.text.InputException;
import dev.undercurrent.serdes.internal.text.RejectedException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Counts the rows of a file that were taken, and reports each one that was not. */
final class Tally {
    private final String name;
    private final Terminal terminal;
    private final boolean logarithms;
    private final boolean manyTicks;
    private final Predicate<String> matched;
    private final TimeOrder order = new TimeOrder();
    private final RowCounts all = new RowCounts();

    /** Only of the rows that go through {@link #counting}. */
    private final Map<String, RowCounts> bySeries = new LinkedHashMap<>();

    private boolean failureShown;
    private long skipped;

    /** Takes a tick, or refuses it. */
    @FunctionalInterface
    interface Taker {
        void take(long line, String series, Tick tick) throws RejectedException;
    }

    /** {@code matched} says whether some rule matches a series, and {@code logarithms} that some rule takes the logarithm of its values. */
    Tally(String name, TickFile file, Terminal terminal, Predicate<String> matched, boolean logarithms) {
        this.name = name;
        this.terminal = terminal;
        this.matched = matched;
        this.logarithms = logarithms;
        manyTicks = file.hasManyTicksInARow();
    }

    /** Takes note of a tick, whatever becomes of it. */
    void see(String series, Tick tick) {
        order.see(series, tick);
    }

    void skipped() {
        skipped++;
    }

    void taken() {
        all.take();
    }

    void rejected(long line, @Nullable String series, Rejection fault) {
        // Nobody asked for a series that no rule matches, so what is wrong with its value does not matter.
        Rejection rejection = series == null || matched.test(series)
                ? fault
                : Rules.unmatched(series).rejection();
        all.reject(rejection.reason());
        String which = manyTicks && series != null && rejection.reason() != Rejection.Reason.UNMATCHED
                ? "in " + Words.quote(series) + ", "
                : "";
        terminal.say(name + ":" + line + ": " + rejection.reason().label() + ": " + which + rejection.message());
    }

    /**
     * Reports a step that threw, from any thread. A rejected row is reported in its turn, so of those only the first is
     * told here, for the place in the model's code.
     */
    synchronized void failed(StepFailure failure) {
        if ((failure.restarted() && !(failure.cause() instanceof OutOfDomain)) || !failureShown) {
            terminal.say(name + ": " + failure.message());
        }
        failureShown = true;
    }

    /** A sink that gives each tick to {@code taker} at once. */
    TickFile.Sink counting(Taker taker) {
        return new TickFile.Sink() {
            @Override
            public void tick(long line, String series, Tick tick) {
                RowCounts own = bySeries.computeIfAbsent(series, any -> new RowCounts());
                see(series, tick);
                try {
                    taker.take(line, series, tick);
                    own.take();
                    taken();
                } catch (RejectedException e) {
                    own.reject(e.rejection().reason());
                    rejected(line, series, e.rejection());
                }
            }

            @Override
            public void rejected(long line, @Nullable String series, Rejection rejection) {
                Tally.this.rejected(line, series, rejection);
            }

            @Override
            public void skipped() {
                Tally.this.skipped();
            }
        };
    }

    /** Sums up the rejections, and throws if they make the command a failure. */
    void judge(boolean strict) {
        String summary = name + ": " + summary(all);
        if (all.taken() + all.rejected() == 0) {
            throw new InputException(
                    name
                            + (skipped == 0
                                    ? ": there are no rows of data"
                                    : ": all " + skipped
                                            + " rows were skipped, as input.where leaves them out or input.fields finds no number in them"));
        }
        if (skipped > 0) {
            terminal.say(name + ": " + skipped
                    + " rows or elements were skipped, as input.where leaves them out or they hold no number");
        }
        order.wrongClock().ifPresent(warning -> terminal.say(name + ": " + warning));
        order.caution().ifPresent(caution -> terminal.say(name + ": " + caution));
        if (all.taken() == 0 || (strict && all.rejected() > 0)) {
            throw new InputException(summary);
        }
        if (all.rejected() > 0) {
            terminal.say(summary);
        }
    }

    /** Throws if so many rows were rejected that the rest cannot stand for the file, or for one of its series. */
    void requireFewRejections() {
        if (all.manyFaulty()) {
            throw new InputException(
                    name + ": nothing is fitted, as the rest of the rows would give a misleading result");
        }
        bySeries.forEach((series, own) -> {
            if (own.taken() > 0 && own.manyFaulty()) {
                throw new InputException(
                        name + ": nothing is fitted, as in the series " + Words.quote(series) + " " + summary(own));
            }
        });
    }

    private String summary(RowCounts counts) {
        return counts.summary(manyTicks ? "ticks" : "rows", logarithms, order);
    }
}
