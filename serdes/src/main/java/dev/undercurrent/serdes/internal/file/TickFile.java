package dev.undercurrent.serdes.internal.file;

import dev.undercurrent.filters.Progress;
import dev.undercurrent.filters.Rejection;
import dev.undercurrent.filters.Tick;
import dev.undercurrent.filters.internal.settings.Settings;
import dev.undercurrent.filters.internal.settings.Words;
import dev.undercurrent.serdes.internal.config.InputMapping;
import dev.undercurrent.serdes.internal.record.RawTick;
import dev.undercurrent.serdes.internal.record.SeriesNames;
import dev.undercurrent.serdes.internal.record.TickInterpreter;
import dev.undercurrent.serdes.internal.text.Encodings;
import dev.undercurrent.serdes.internal.text.InputException;
import dev.undercurrent.serdes.internal.text.Numbers;
import dev.undercurrent.serdes.internal.text.RejectedException;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A user's file of ticks. Its start is looked over first, to find what the settings leave open: the layout, the decimal
 * mark, the form of its dates and the order of its rows. Where the file doesn't settle one, it is refused.
 */
public final class TickFile {
    /** Takes each row of a file as a tick or a rejection. */
    public interface Sink {
        void tick(long line, String series, Tick tick) throws IOException;

        void rejected(long line, Rejection rejection);
    }

    /** A survey reads this many rows, and goes on while it is in doubt. */
    private static final int SURVEY_ROWS = 300;

    /** A file with only whole numbers so far is searched this far for its decimal mark. */
    private static final int SURVEY_ROWS_WITHOUT_EVIDENCE = 20_000;

    private final Source source;
    private final String defaultSeries;
    private final Consumer<String> named;
    private final InputMapping input;
    private final Layout layout;
    private final TickInterpreter interpreter;
    private final boolean newestFirst;

    /**
     * Looks the source over.
     *
     * @param defaultSeries the series of rows that name none
     * @param notices hears of each thing that was inferred and could surprise
     */
    public TickFile(Source source, InputMapping given, String defaultSeries, Consumer<String> notices)
            throws IOException {
        this.source = source;
        this.defaultSeries = defaultSeries;
        named = notice -> notices.accept(source.name() + ": " + notice);
        if (isJsonLines(source, given)) {
            input = given;
            layout = new JsonLines(input);
        } else {
            TableShape shape = TableShape.of(source, given);
            input = isSimulated(shape.header()) && !Columns.namesValue(Objects.requireNonNull(shape.header()), given)
                    ? InputMapping.from(
                            new Settings(given.inputs().isEmpty() ? Map.of() : Map.of("inputs", given.inputs())))
                    : given;
            layout = new Table(source.name(), shape, input, named);
        }
        interpreter = survey();
        newestFirst = input.order() == InputMapping.Order.AUTO
                ? runsBackwards()
                : input.order() == InputMapping.Order.NEWEST_FIRST;
        if (newestFirst && input.order() == InputMapping.Order.AUTO) {
            named.accept("the newest row is first, so the rows are taken from the last");
        }
    }

    /** What {@code simulate} writes has its own columns, whatever the configuration calls them. */
    private static boolean isSimulated(@Nullable Row header) {
        return header != null && String.join(",", header.cells()).startsWith("series,time,value,true.");
    }

    private static boolean isJsonLines(Source source, InputMapping input) throws IOException {
        List<String> head = new ArrayList<>();
        try (Lines lines = Lines.preview(source, input)) {
            for (String line = lines.next(); line != null && head.size() < 20; line = lines.next()) {
                if (!line.isBlank() && !line.startsWith("```")) {
                    head.add(line.strip());
                }
            }
        }
        if (head.isEmpty()) {
            throw new InputException(source.name() + ": the file is empty");
        }
        if (head.get(0).matches("[\\[{]|\\[\\s*\\{.*")) {
            throw new InputException(
                    source.name()
                            + ": this is one JSON document, but ticks must be JSON Lines, one to a line (jq -c '.[]' converts a list)");
        }
        return 2 * head.stream().filter(line -> line.startsWith("{")).count() >= head.size()
                || head.get(0).startsWith("{")
                || head.stream().allMatch(line -> line.startsWith("[") && line.endsWith("]"));
    }

    private void preview(Layout.Visitor visitor) throws IOException {
        try (Lines lines = Lines.preview(source, input)) {
            layout.read(lines, visitor);
        }
    }

    private TickInterpreter survey() throws IOException {
        boolean decimalOpen = input.decimal() == Numbers.Decimal.AUTO;
        DecimalSurvey decimals = new DecimalSurvey(layout.suggestsDecimalComma());
        TimeSurvey times = new TimeSurvey();
        preview((line, tick) -> {
            decimals.add(line, tick);
            times.add(line, tick);
            if (input.encoding().isEmpty()
                    && tick.series() != null
                    && tick.series().indexOf(Encodings.UNDECODABLE) >= 0) {
                throw new InputException(source.name() + ":" + line + ": the series' name " + Words.quote(tick.series())
                        + " is not UTF-8: set input.encoding, such as windows-1252, or save the file as UTF-8");
            }
            return line < SURVEY_ROWS
                    || (input.timeFormat().isEmpty() && times.inDoubt())
                    || (decimalOpen
                            && (decimals.inDoubt()
                                    || (!decimals.hasEvidence() && line < SURVEY_ROWS_WITHOUT_EVIDENCE)));
        });
        return new TickInterpreter(
                new Numbers(decimalOpen ? decimals.decide(source.name()) : input.decimal(), input.missing()),
                input.timeFormat()
                        .map(given -> times.check(given, source.name()))
                        .orElseGet(() -> times.decide(source.name(), layout.timeName())),
                input.zone());
    }

    /** Whether time, within each series, nearly always falls from one row to the next. */
    private boolean runsBackwards() throws IOException {
        Map<Optional<String>, Instant> last = new HashMap<>();
        int[] fallsAndRises = new int[2];
        preview((line, tick) -> {
            if (tick.time() == null) {
                return line < SURVEY_ROWS;
            }
            try {
                Instant time = interpreter.times().read(tick.time(), interpreter.zone());
                Instant before = last.put(Optional.ofNullable(tick.series()), time);
                if (before != null && !before.equals(time)) {
                    fallsAndRises[time.isBefore(before) ? 0 : 1]++;
                }
            } catch (RejectedException reportedWhenRead) {
                return line < SURVEY_ROWS_WITHOUT_EVIDENCE;
            }
            return fallsAndRises[0] + fallsAndRises[1] < SURVEY_ROWS;
        });
        return fallsAndRises[0] >= 2 && fallsAndRises[0] >= 9 * fallsAndRises[1];
    }

    /** Gives every row to the sink, oldest first. {@code progress} hears about a file that has to be read backwards. */
    public void read(Sink sink, Progress progress) throws IOException {
        if (!newestFirst) {
            readInOrder(sink);
            return;
        }
        try (Reversal reversal = new Reversal()) {
            readInOrder(new Sink() {
                @Override
                public void tick(long line, String series, Tick tick) throws IOException {
                    reversal.add(line, series, tick);
                }

                @Override
                public void rejected(long line, Rejection rejection) {
                    sink.rejected(line, rejection);
                }
            });
            long total = reversal.bytes();
            reversal.replay(sink, left -> progress.report("Oldest first", total - left, total));
        }
    }

    private void readInOrder(Sink sink) throws IOException {
        try (Lines lines = Lines.open(source, input)) {
            layout.read(lines, new Layout.Visitor() {
                @Override
                public boolean row(long line, RawTick raw) throws IOException {
                    try {
                        sink.tick(
                                line,
                                SeriesNames.fromText(raw.series() == null ? defaultSeries : raw.series()),
                                interpreter.interpret(raw));
                    } catch (RejectedException e) {
                        sink.rejected(line, e.rejection());
                    }
                    return true;
                }

                @Override
                public void notice(String notice) {
                    named.accept(notice);
                }

                @Override
                public void rejected(long line, Rejection rejection) {
                    sink.rejected(line, rejection);
                }
            });
        }
    }
}
