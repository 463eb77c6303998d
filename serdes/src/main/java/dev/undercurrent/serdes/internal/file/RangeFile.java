package dev.undercurrent.serdes.internal.file;

import de.siegmar.fastcsv.reader.CsvParseException;
import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.serdes.internal.config.InputMapping;
import dev.undercurrent.serdes.internal.format.TypedTable;
import dev.undercurrent.serdes.internal.record.SeriesNames;
import dev.undercurrent.serdes.internal.text.CommonTimes;
import dev.undercurrent.serdes.internal.text.InputException;
import dev.undercurrent.serdes.internal.text.RejectedException;
import dev.undercurrent.serdes.internal.text.TimeFormat;
import java.io.IOException;
import java.time.Instant;
import java.time.LocalTime;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** A table of time ranges, such as a team's log of incidents. Each row has a start and an end, and may name a series. */
public final class RangeFile {
    /**
     * One row.
     *
     * @param series a series' name or a glob; empty for every series
     * @param end the last moment that belongs to it
     */
    public record Range(long line, Optional<String> series, Instant start, Instant end) {}

    private static final List<String> START_NAMES =
            List.of("start", "from", "begin", "startTime", "startedAt", "started");
    private static final List<String> END_NAMES = List.of("end", "to", "until", "endTime", "endedAt", "ended");

    /** What a time of day has in it, as in 18:00 or 20240302T180000. */
    private static final Pattern CLOCK = Pattern.compile(":|\\dT\\d");

    private final String name;
    private final InputMapping ticks;
    private final Header header;
    private final List<Row> rows;
    private final int start;
    private final int end;
    private final Optional<Integer> series;

    private RangeFile(String name, InputMapping ticks, Header header, List<Row> rows) {
        this.name = name;
        this.ticks = ticks;
        this.header = header;
        this.rows = rows;
        start = require(START_NAMES);
        end = require(END_NAMES);
        List<String> ofTicks = ticks.names().series();
        series = header.find("series").or(() -> ofTicks.size() == 1 ? header.find(ofTicks.get(0)) : Optional.empty());
    }

    /** Reads the rows. The zone and the encoding are those of the {@code ticks}, and the delimiter is found from the file. */
    public static List<Range> read(Source source, InputMapping ticks) throws IOException {
        Optional<TypedTable> table = Containers.table(source);
        if (table.isPresent()) {
            List<List<String>> cells = table.get().firstRows(Integer.MAX_VALUE);
            List<Row> numbered = IntStream.range(0, cells.size())
                    .mapToObj(row -> new Row(row + 1L, cells.get(row)))
                    .toList();
            return new RangeFile(source.name(), ticks, new Header(table.get().columns()), numbered).ranges();
        }
        InputMapping input = InputMapping.of(ticks.encoding()
                .map(charset -> Map.of("encoding", charset.name()))
                .orElse(Map.of()));
        if (RecordLines.areJson(RecordLines.head(source, input))) {
            throw new InputException(
                    source.name() + ": this is JSON, but ranges must be a table with the columns start and end");
        }
        TableShape shape = TableShape.of(source, input);
        Row header = shape.header();
        if (header == null) {
            throw new InputException(source.name()
                    + ": there is no header, but the first row must name the columns, as in series,start,end");
        }
        List<Row> rows = new ArrayList<>();
        try (Lines lines = Lines.open(source, input)) {
            shape.readRows(lines, any -> {}, rows::add);
        } catch (CsvParseException e) {
            long line = (rows.isEmpty() ? header : rows.get(rows.size() - 1)).line() + 1;
            throw new InputException(source.name() + ":" + line + ": a quote opens here and is never closed");
        }
        if (rows.isEmpty()) {
            throw new InputException(source.name() + ": there are no ranges under the header on line " + header.line());
        }
        return new RangeFile(source.name(), ticks, new Header(header.cells()), rows).ranges();
    }

    private List<Range> ranges() {
        TimeFormat format = timeFormat();
        return rows.stream().map(row -> range(row, format)).toList();
    }

    private int require(List<String> names) {
        return names.stream()
                .flatMap(column -> header.find(column).stream())
                .findFirst()
                .orElseThrow(() -> new InputException(name + ": there is no column " + Words.quote(names.get(0))
                        + ". The columns are " + header.quoted() + ", but ranges need a start and an end"));
    }

    /** The ticks' {@code timeFormat} if all times fit it, as the two files often come from different tools, or else what they show. */
    private TimeFormat timeFormat() {
        TimeSurvey survey = new TimeSurvey();
        List<String> times = new ArrayList<>();
        for (Row row : rows) {
            for (int column : List.of(start, end)) {
                String time = timeCell(row, column);
                times.add(time);
                survey.add(row.line(), time);
            }
        }
        Optional<TimeFormat> given =
                ticks.timeFormat().filter(format -> times.stream().allMatch(time -> TimeSurvey.reads(format, time)));
        if (given.isEmpty() && survey.inDoubt()) {
            throw new InputException(
                    name
                            + ": the dates could have the day or the month first: write the year first, as in 2024-03-02 18:00, or in the ticks' input.timeFormat");
        }
        return given.orElseGet(() -> survey.decide(name, ""));
    }

    private Range range(Row row, TimeFormat format) {
        if (row.width() > header.cells().size()) {
            throw error(
                    row,
                    "the row has " + row.width() + " cells, but the table has "
                            + header.cells().size() + " columns: a cell that holds the delimiter must be in quotes");
        }
        Range range;
        try {
            range = new Range(
                    row.line(),
                    series.map(column -> SeriesNames.tidy(cell(row, column))).filter(text -> !text.isEmpty()),
                    format.read(cell(row, start), ticks.zone()),
                    lastMoment(cell(row, end), format));
        } catch (RejectedException e) {
            throw error(row, e.rejection().message());
        }
        if (range.end.isBefore(range.start)) {
            throw error(
                    row,
                    "the range ends at " + Words.quote(cell(row, end)) + ", which is before its start, "
                            + Words.quote(cell(row, start)));
        }
        return range;
    }

    /** An end that is only a date takes in all of that day. */
    private Instant lastMoment(String text, TimeFormat format) throws RejectedException {
        ZonedDateTime time = format.read(text, ticks.zone()).atZone(ticks.zone());
        boolean wholeDay = CommonTimes.isDate(text)
                && !CLOCK.matcher(text).find()
                && time.toLocalTime().equals(LocalTime.MIDNIGHT);
        return (wholeDay ? time.plusDays(1).minusNanos(1) : time).toInstant();
    }

    private String timeCell(Row row, int column) {
        if (cell(row, column).isEmpty()) {
            throw error(
                    row,
                    "the range has no " + (column == start ? "start" : "end")
                            + ". For a single moment, give it as both the start and the end");
        }
        return cell(row, column);
    }

    private static String cell(Row row, int column) {
        return column < row.cells().size() ? row.cells().get(column) : "";
    }

    private InputException error(Row row, String problem) {
        return new InputException(name + ":" + row.line() + ": " + problem);
    }
}
