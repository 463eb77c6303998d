package dev.undercurrent.serdes.internal.file;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.undercurrent.filters.Progress;
import dev.undercurrent.filters.Rejection;
import dev.undercurrent.filters.Tick;
import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.serdes.internal.config.FieldNames;
import dev.undercurrent.serdes.internal.config.InputFormat;
import dev.undercurrent.serdes.internal.config.InputMapping;
import dev.undercurrent.serdes.internal.format.TypedTable;
import dev.undercurrent.serdes.internal.format.catalog.FormatGuess;
import dev.undercurrent.serdes.internal.record.Decoded;
import dev.undercurrent.serdes.internal.record.Mapping;
import dev.undercurrent.serdes.internal.record.RawTick;
import dev.undercurrent.serdes.internal.record.Reading;
import dev.undercurrent.serdes.internal.record.TickInterpreter;
import dev.undercurrent.serdes.internal.text.Encodings;
import dev.undercurrent.serdes.internal.text.InputException;
import dev.undercurrent.serdes.internal.text.Numbers;
import dev.undercurrent.serdes.internal.text.RejectedException;
import java.io.IOException;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import java.util.function.ObjLongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * A user's file of ticks. Its start is looked over first, to find what the settings leave open: the layout, the decimal
 * mark, the form of its dates and the order of its rows. Where the file doesn't settle one, it is refused.
 */
public final class TickFile {
    /** Takes what a file's rows hold. */
    public interface Sink {
        void tick(long line, String series, Tick tick) throws IOException;

        /** {@code series} is null if the row does not say which it is of. */
        void rejected(long line, @Nullable String series, Rejection rejection);

        /** Hears of a row that {@code where} leaves out, or that has no number in it. */
        void skipped();
    }

    /** A survey reads this many rows, and goes on while it is in doubt. */
    private static final int SURVEY_ROWS = 300;

    /** A file with only whole numbers so far is searched this far for its decimal mark. */
    private static final int SURVEY_ROWS_WITHOUT_EVIDENCE = 20_000;

    private static final String SIMULATED_HEADER = "series,time,value,true.";

    private final Source source;

    private final Consumer<String> named;
    private final InputMapping input;
    private final Layout layout;
    private final TickInterpreter interpreter;
    private final InputMapping.Order order;
    private ObjLongConsumer<String> labels = (label, line) -> {};

    /**
     * Looks the source over.
     * @param notices hears of each thing that was inferred and could surprise
     */
    public TickFile(Source source, InputMapping given, Mapping.Origin origin, Consumer<String> notices)
            throws IOException {
        this.source = source;
        named = notice -> notices.accept(source.name() + ": " + notice);
        Optional<TypedTable> table = Containers.table(source);
        boolean otlp = table.isEmpty() && Containers.isOtlp(source);
        List<String> head = table.isPresent() || otlp ? List.of("") : RecordLines.head(source, given);
        // What simulate writes has its own columns, whatever the configuration calls them.
        boolean simulated = head.get(0).startsWith(SIMULATED_HEADER);
        if (table.isPresent()) {
            input = given;
            layout = new TypedLayout(source.name(), table.get(), input, origin, named);
        } else if (otlp && given.format() != InputFormat.OTLP) {
            throw new InputException(source.name() + ": this looks like OTLP in Protobuf: set input.format to otlp");
        } else if (!simulated && (given.format().namesSeries() || RecordLines.areJson(head))) {
            if (!given.manyTicks() && isOneList(head)) {
                throw new InputException(
                        source.name()
                                + ": this is one JSON document, but ticks must be JSON Lines, one to a line (jq -c '.[]' converts a list)");
            }
            input = RecordLines.withTime(source, given, named);
            layout = new RecordLines(input, origin);
        } else if (isLineProtocol(head)) {
            throw new InputException(
                    source.name() + ": this looks like InfluxDB's line protocol: set input.format to influx");
        } else {
            TableShape shape = TableShape.of(source, given);
            input = simulated && !Columns.namesAll(requireNonNull(shape.header()), given)
                    ? ofSimulation(given.names())
                    : given;
            layout = new Table(source.name(), shape, input, origin, named);
        }
        interpreter = survey();
        order = input.order() == InputMapping.Order.AUTO && runsBackwards()
                ? InputMapping.Order.NEWEST_FIRST
                : input.order();
        if (order != input.order()) {
            named.accept("the newest row is first, so the rows are taken from the last");
        }
    }

    /** The default mapping, with the columns that a simulation has under the user's own names. */
    private static InputMapping ofSimulation(FieldNames given) {
        InputMapping plain = InputMapping.of(given.inputs().isEmpty() ? Map.of() : Map.of("inputs", given.inputs()));
        return given.label().map(plain::withLabel).orElse(plain);
    }

    /** One list of all ticks would have to fit in one record. SenML is always a list, and gets its own advice. */
    private static boolean isOneList(List<String> head) {
        return (head.get(0).startsWith("[") && RecordLines.opensDocument(head.get(0)))
                || (head.size() == 1
                        && head.get(0).matches("\\[\\s*\\{.*")
                        && !FormatGuess.ofText(head.get(0).getBytes(UTF_8)).equals(Optional.of(InputFormat.SENML)));
    }

    static boolean isLineProtocol(List<String> head) {
        List<String> lines = head.stream().filter(line -> !line.startsWith("#")).toList();
        long matching = lines.stream()
                .flatMap(line -> FormatGuess.ofText(line.getBytes(UTF_8)).stream())
                .filter(InputFormat.INFLUX::equals)
                .count();
        return 2 * matching > lines.size();
    }

    /** Gives the first ticks to a survey, for as long as that returns true. */
    private void preview(BiPredicate<Long, RawTick> survey) throws IOException {
        layout.read(
                source,
                Layout.Extent.PREVIEW,
                (line, reading) -> !(reading instanceof RawTick tick) || survey.test(line, tick));
    }

    private TickInterpreter survey() throws IOException {
        boolean decimalOpen = input.decimal() == Numbers.Decimal.AUTO;
        DecimalSurvey decimals = new DecimalSurvey(layout.suggestsDecimalComma());
        TimeSurvey times = new TimeSurvey();
        UnitSurvey units = new UnitSurvey(input);
        preview((line, tick) -> {
            decimals.add(line, tick);
            times.add(line, tick);
            units.add(tick);
            if (input.encoding().isEmpty() && tick.series().indexOf(Encodings.UNDECODABLE) >= 0) {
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
                input.zone(),
                units.decide(named));
    }

    /** Whether time, within each series, nearly always falls from one row to the next. */
    private boolean runsBackwards() throws IOException {
        Map<String, Instant> last = new HashMap<>();
        int[] fallsAndRises = new int[2];
        preview((line, tick) -> {
            if (tick.time() == null) {
                return line < SURVEY_ROWS;
            }
            try {
                Instant time = interpreter.time(tick.time(), interpreter.zone());
                Instant before = last.put(tick.series(), time);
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

    /** Says who hears each tick's {@linkplain InputMapping#withLabel label} and line, just before the sink gets the tick. */
    public void onLabel(ObjLongConsumer<String> listener) {
        labels = listener;
    }

    /** Gives every row to the sink, oldest first. {@code progress} hears about a file that has to be put in order. */
    public void read(Sink sink, Progress progress) throws IOException {
        FileTick.Taker last = each -> {
            labels.accept(each.label(), each.line());
            sink.tick(each.line(), each.series(), each.tick());
        };
        switch (order) {
            case NEWEST_FIRST -> {
                try (ExternalSort sort = new ExternalSort(FileTick.LAST_FIRST)) {
                    readInOrder(sink, sort::add);
                    sort.replay(settling(last), progress);
                }
            }
            case SORT -> {
                try (ExternalSort sort = new ExternalSort(FileTick.BY_TIME)) {
                    FileTick.Taker settled = settling(sort::add);
                    long[] repeated = {0};
                    readInOrder(sink, each -> {
                        repeated[0] += each.repeated().isPresent() ? 1 : 0;
                        settled.take(each);
                    });
                    if (repeated[0] > 0) {
                        named.accept(
                                repeated[0]
                                        + " ticks lie in an hour that comes twice, and only their order in the file says in which pass: write times with their offsets");
                    }
                    sort.replay(last, progress);
                }
            }
            default -> readInOrder(sink, settling(last));
        }
    }

    private FileTick.Taker settling(FileTick.Taker next) {
        RepeatedHour hour = new RepeatedHour();
        return input.zone().getRules().isFixedOffset() ? next : each -> next.take(hour.settle(each));
    }

    /** Gives ticks to {@code ticks}, and the rest to the sink. */
    private void readInOrder(Sink sink, FileTick.Taker ticks) throws IOException {
        layout.read(source, Layout.Extent.WHOLE, new Layout.Visitor() {
            private long index;

            @Override
            public boolean take(long line, Reading reading) throws IOException {
                Decoded decoded = Decoded.of(reading, interpreter, input.tagged());
                if (decoded instanceof Decoded.Found found) {
                    String label = ((RawTick) reading).label();
                    ticks.take(new FileTick(index++, line, found.series(), found.tick(), found.repeated(), label));
                } else if (decoded instanceof Reading.Fault fault) {
                    sink.rejected(line, fault.series(), fault.rejection());
                } else {
                    sink.skipped();
                }
                return true;
            }

            @Override
            public void notice(String notice) {
                named.accept(notice);
            }
        });
    }

    /** Whether a row may hold several ticks, or none. */
    public boolean hasManyTicksInARow() {
        return input.manyTicks();
    }
}
