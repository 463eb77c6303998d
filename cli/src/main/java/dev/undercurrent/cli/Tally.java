package dev.undercurrent.cli;

import dev.undercurrent.cli.internal.Terminal;
import dev.undercurrent.engine.internal.decode.RowDecoder;
import dev.undercurrent.engine.internal.route.Router;
import dev.undercurrent.engine.internal.stage.Input;
import dev.undercurrent.engine.internal.stage.Monitor;
import dev.undercurrent.engine.internal.stage.Outcome;
import dev.undercurrent.engine.internal.stage.Output;
import dev.undercurrent.engine.internal.stage.Stage;
import dev.undercurrent.filters.Rejection;
import dev.undercurrent.filters.StepFailure;
import dev.undercurrent.filters.Tick;
import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.filters.internal.series.OutOfDomain;
import dev.undercurrent.filters.internal.series.assembly.Assembly;
import dev.undercurrent.filters.internal.series.assembly.Entry;
import dev.undercurrent.serdes.internal.file.TickFile;
import dev.undercurrent.serdes.internal.text.InputException;
import dev.undercurrent.serdes.internal.text.RejectedException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Counts the rows of a file that were taken, and reports each one that was not. */
final class Tally implements Output<Long>, Monitor {
    private final String name;
    private final Terminal terminal;
    private final boolean logarithms;
    private final boolean manyTicks;
    private final Assembly assembly;

    /** The windows and groups that no tick has come for. */
    private final List<Entry> unfed;

    private final Predicate<String> matched;
    private final DisorderCheck order = new DisorderCheck();
    private final RowCounts all = new RowCounts();

    /** Only of the rows that go through {@link #counting}. */
    private final Map<String, RowCounts> bySeries = new LinkedHashMap<>();

    private boolean failureShown;
    private BiConsumer<String, Tick> takenListener = (series, tick) -> {};
    private BiConsumer<Rejection.Reason, String> rejectedListener = (reason, row) -> {};
    private boolean needsRows = true;
    private long skipped;
    private long rejectedWindows;

    /** Takes a tick, or refuses it. */
    @FunctionalInterface
    interface Taker {
        void take(long line, String series, Tick tick) throws RejectedException;
    }

    /** {@code matched} says whether some rule matches a series, and {@code logarithms} that some rule takes the logarithm of its values. */
    Tally(
            String name,
            TickFile file,
            Terminal terminal,
            Assembly assembly,
            Predicate<String> matched,
            boolean logarithms) {
        this.name = name;
        this.terminal = terminal;
        this.assembly = assembly;
        unfed = new ArrayList<>(assembly.entries());
        this.matched = matched;
        this.logarithms = logarithms;
        manyTicks = file.hasManyTicksInARow();
    }

    /** Takes note of a tick, whatever becomes of it. Those that feed a window may well share a time. */
    void see(String series, Tick tick) {
        order.see(series, tick, assembly.isEmpty() || assembly.route(series).alone());
        if (!unfed.isEmpty()) {
            assembly.route(series).feedings().forEach(feeding -> unfed.remove(feeding.entry()));
        }
    }

    /** Has {@code listener} told of each tick that is taken. */
    void onTaken(BiConsumer<String, Tick> listener) {
        takenListener = listener;
    }

    /** Has {@code listener} told of each row that is rejected, with its line and the cause. */
    void onRejected(BiConsumer<Rejection.Reason, String> listener) {
        rejectedListener = listener;
    }

    /** Says that saved state was loaded, so that a file with no new rows is no mistake. */
    void allowNoRows() {
        needsRows = false;
    }

    /** The series that the file's ticks have been for, or have fed. */
    List<String> series() {
        return order.series().stream()
                .flatMap(raw -> Stream.concat(
                        Stream.of(raw),
                        assembly.route(raw).feedings().stream().flatMap(feeding -> feeding.outputs().stream())))
                .toList();
    }

    void taken(String series, Tick tick) {
        takenListener.accept(series, tick);
        all.take();
    }

    /** Takes what did not become an estimate. */
    @Override
    public void emit(Outcome<Long> outcome) {
        if (outcome instanceof Outcome.Rejected<Long> rejected) {
            rejected(rejected.source(), rejected.series(), rejected.rejection());
        } else if (outcome instanceof Outcome.WindowRejected<Long> window) {
            rejectedWindows++;
            terminal.say(name + ": " + window.rejection().reason().label()
                    + (window.tick().window().isPresent() ? ": in the window of " : ": in a saved tick of ")
                    + Words.quote(window.series())
                    + window.tick().time().map(time -> " at " + time).orElse("") + ", "
                    + window.rejection().message());
        } else {
            skipped++;
        }
    }

    private void rejected(long line, @Nullable String series, Rejection rejection) {
        all.reject(rejection.reason());
        String which = manyTicks && series != null && rejection.reason() != Rejection.Reason.UNMATCHED
                ? "in " + Words.quote(series) + ", "
                : "";
        terminal.say(name + ":" + line + ": " + rejection.reason().label() + ": " + which + rejection.message());
        rejectedListener.accept(rejection.reason(), "line " + line + ": " + which + rejection.message());
    }

    /**
     * Reports a step that threw, from any thread. A rejected row is reported in its turn, so of those only the first is
     * told here, for the place in the model's code.
     */
    @Override
    public synchronized void stepFailed(StepFailure failure) {
        if ((failure.restarted() && !(failure.cause() instanceof OutOfDomain)) || !failureShown) {
            terminal.say(name + ": " + failure.message());
        }
        failureShown = true;
    }

    @Override
    public synchronized void caution(String message) {
        terminal.say(name + ": warning: " + message);
    }

    /** A sink that gives each raw tick to {@code taker} at once. */
    TickFile.Sink counting(Taker taker) {
        Predicate<String> wanted =
                series -> matched.test(series) || !assembly.route(series).keys().isEmpty();
        return new RowDecoder(new Router<>(
                Assembly.NONE, wanted, input -> take((Input.TickInput<Long>) input, taker), this));
    }

    /** A sink that decodes and routes rows. It gives their ticks to {@code next}, and all else to {@code output}. */
    TickFile.Sink decodingTo(Stage<Long> next, Output<Long> output) {
        return new RowDecoder(new Router<>(assembly, matched, next, output));
    }

    private void take(Input.TickInput<Long> input, Taker taker) {
        RowCounts own = bySeries.computeIfAbsent(input.series(), any -> new RowCounts());
        see(input.series(), input.tick());
        try {
            taker.take(input.source(), input.series(), input.tick());
            own.take();
            taken(input.series(), input.tick());
        } catch (RejectedException e) {
            own.reject(e.rejection().reason());
            rejected(input.source(), input.series(), e.rejection());
        }
    }

    /** Sums up the rejections, and throws if they make the command a failure. */
    void judge(boolean strict) {
        String summary = name + ": " + summary(all);
        if (all.taken() + all.rejected() == 0 && !needsRows) {
            return;
        }
        if (all.taken() + all.rejected() == 0) {
            String why = "rows were skipped, as input.where leaves them out or input.fields finds no number in them";
            throw new InputException(
                    name + (skipped == 0 ? ": there are no rows of data" : ": all " + skipped + " " + why));
        }
        if (skipped > 0) {
            terminal.say(name + ": " + skipped
                    + " rows or elements were skipped, as input.where leaves them out or they hold no number");
        }
        unfed.forEach(entry ->
                caution(entry.path() + " is fed by no series of this file. `undercurrent init` lists their names"));
        order.wrongClock().ifPresent(warning -> terminal.say(name + ": " + warning));
        order.caution().ifPresent(caution -> terminal.say(name + ": " + caution));
        if (all.taken() == 0 || (strict && all.rejected() > 0)) {
            throw new InputException(summary);
        }
        if (all.rejected() > 0) {
            terminal.say(summary);
        }
        if (rejectedWindows > 0) {
            String windows = name + ": " + rejectedWindows + (rejectedWindows == 1 ? " window was" : " windows were")
                    + " rejected";
            if (strict) {
                throw new InputException(windows);
            }
            terminal.say(windows);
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
