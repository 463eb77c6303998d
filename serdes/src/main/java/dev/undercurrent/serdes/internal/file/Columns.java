package dev.undercurrent.serdes.internal.file;

import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.filters.internal.series.Glob;
import dev.undercurrent.serdes.internal.config.Condition;
import dev.undercurrent.serdes.internal.config.FieldNames;
import dev.undercurrent.serdes.internal.config.InputMapping;
import dev.undercurrent.serdes.internal.record.Mapping;
import dev.undercurrent.serdes.internal.record.SeriesNames;
import dev.undercurrent.serdes.internal.text.CommonTimes;
import dev.undercurrent.serdes.internal.text.InputException;
import dev.undercurrent.serdes.internal.text.Numbers;
import dev.undercurrent.serdes.internal.text.Unit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Which columns of a table hold a tick's parts. They are found from the settings, from the header and from the first rows.
 *
 * @param fields the columns that are each the value of a series of their own, if {@code input.fields} is set
 */
record Columns(Mapping<Integer> mapping, List<Mapping.Named<Integer>> fields) {
    /** The column of {@code $topic} and {@code $key}, for which a file has only its name. */
    static final int FILE_NAME = -1;

    private static final List<String> TIME_NAMES = List.of("time", "timestamp", "datetime", "date", "ts", "year");
    private static final List<String> SERIES_LIKE = List.of(
            "symbol", "ticker", "sensor", "sensorid", "device", "deviceid", "instrument", "station", "entityid");

    /** Whether the row could be the header, because it names the value's columns. */
    static boolean namesValue(Row row, InputMapping input) {
        List<String> keys = row.cells().stream().map(Header::key).toList();
        List<String> plainFields = input.names().fields().stream()
                .filter(name -> !Glob.isPattern(name))
                .toList();
        List<String> names =
                input.names().value().isEmpty() ? plainFields : input.names().value();
        return (names.isEmpty() ? List.of("value") : names)
                .stream().allMatch(name -> !name.matches("\\d+") && keys.contains(Header.key(name)));
    }

    /** Whether a header has the columns of the value, the time, the series and the tags. */
    static boolean namesAll(Row row, InputMapping input) {
        FieldNames names = input.names();
        return namesValue(row, input)
                && Stream.of(names.time(), names.series(), names.tags())
                        .flatMap(List::stream)
                        .allMatch(name -> name.startsWith("$")
                                || new Header(row.cells()).find(name).isPresent());
    }

    /** The columns of a table with a header. {@code rows} are its first. */
    static Columns named(Header header, List<Row> rows, InputMapping input, Consumer<String> notices) {
        FieldNames names = input.names();
        List<Integer> series = names.series().isEmpty()
                ? header.find("series").stream().toList()
                : names.series().stream()
                        .map(name -> labelColumn(header, "series", name))
                        .toList();
        List<Integer> time = names.time().isEmpty() ? usualTime(header) : header.require("time", names.time());
        List<Integer> sequence =
                header.require("sequence", names.sequence().stream().toList());
        List<Integer> inputs = header.require("inputs", names.inputs());
        List<Integer> noise = header.require("noise", names.noise().stream().toList());
        List<Integer> label =
                header.require(Header.LABELS, names.label().stream().toList());
        Map<Integer, Condition> where = new LinkedHashMap<>();
        names.where().forEach((name, globs) -> where.put(labelColumn(header, "where", name), globs));
        Map<String, Integer> tags = new LinkedHashMap<>();
        names.tags().forEach(name -> tags.put(name.replaceFirst("^\\$", ""), labelColumn(header, "tags", name)));
        List<Integer> others = new ArrayList<>(header.matching(cell -> true));
        Stream.of(series, sequence, inputs, noise, label, where.keySet(), tags.values())
                .forEach(others::removeAll);
        if (names.time().isEmpty() && lacksDates(header, rows, time)) {
            List<TimeCells> columns = IntStream.range(0, header.cells().size())
                    .mapToObj(column -> timeCells(header, rows, column))
                    .toList();
            List<Integer> claimed = claimedAsValue(header, others, names);
            List<TimeCells> unused = others.stream()
                    .filter(column -> !claimed.contains(column))
                    .map(columns::get)
                    .toList();
            List<TimeCells> found = TimeSearch.among(unused, input, !series.isEmpty() || !tags.isEmpty(), notices);
            time = found.isEmpty() ? time : found.stream().map(columns::indexOf).toList();
        }
        others.removeAll(time);
        others.removeAll(header.matching(String::isEmpty));
        if (series.isEmpty() && tags.isEmpty()) {
            header.cells().stream()
                    .filter(name -> SERIES_LIKE.contains(Header.key(name)))
                    .findFirst()
                    .ifPresent(name -> notices.accept("all rows are taken as one series; to split them by "
                            + Words.quote(name) + ", set input.series or --series-column"));
        }
        List<Mapping.Named<Integer>> labels = new ArrayList<>();
        tags.forEach((name, column) -> labels.add(new Mapping.Named<>(name, column)));
        List<Integer> value = names.fields().isEmpty() ? value(header, others, names) : List.of();
        if (!Collections.disjoint(value, label)) {
            throw new InputException("--labels names the column of the value, but must name one that marks incidents");
        }
        return new Columns(
                new Mapping<>(input, where, series, labels, time, value, inputs, noise, sequence, label),
                names.fields().isEmpty() ? List.of() : fields(header, others, rows, input, notices));
    }

    /** Whether the columns that go by a usual name of the time are none, or hold only years or times of day. */
    private static boolean lacksDates(Header header, List<Row> rows, List<Integer> usual) {
        return usual.stream()
                .map(column -> timeCells(header, rows, column))
                .allMatch(cells -> cells.isClock() || Header.key(cells.name()).equals("year"));
    }

    /** A column with no name goes by its number. */
    private static TimeCells timeCells(Header header, List<Row> rows, int column) {
        String name = header.cells().get(column);
        return new TimeCells(name.isEmpty() ? String.valueOf(column + 1) : name, cells(rows, column));
    }

    /** The columns that hold values whatever they look like: those that are named, or else the only one. */
    private static List<Integer> claimedAsValue(Header header, List<Integer> others, FieldNames names) {
        if (names.value().isEmpty() && names.fields().isEmpty()) {
            return others.size() == 1 ? others : header.find("value").stream().toList();
        }
        return Stream.concat(names.value().stream(), names.fields().stream())
                .flatMap(name -> Stream.concat(header.find(name).stream(), header.byNumber(name).stream()))
                .toList();
    }

    private static int labelColumn(Header header, String part, String name) {
        return (name.equals(FieldNames.TOPIC) || name.equals(FieldNames.KEY))
                        && !header.cells().contains(name)
                ? FILE_NAME
                : header.require(part, List.of(name)).get(0);
    }

    private static List<Integer> value(Header header, List<Integer> others, FieldNames names) {
        if (!names.value().isEmpty()) {
            return header.require("value", names.value());
        }
        return header.find("value").isEmpty() && others.size() == 1
                ? others
                : header.require("value", List.of("value"));
    }

    /** A wildcard takes the columns that have no other part to play, unless they hold text. */
    private static List<Mapping.Named<Integer>> fields(
            Header header, List<Integer> others, List<Row> rows, InputMapping input, Consumer<String> notices) {
        Numbers numbers = new Numbers(input.decimal(), input.missing());
        Set<Integer> chosen = new LinkedHashSet<>();
        for (String name : input.names().fields()) {
            if (!Glob.isPattern(name) || header.cells().contains(name)) {
                chosen.addAll(header.require("fields", List.of(name)));
                continue;
            }
            List<Integer> matches = header.matching(new Glob(name)::matches).stream()
                    .filter(others::contains)
                    .toList();
            if (matches.isEmpty()) {
                throw header.absent("fields", name);
            }
            for (int column : matches) {
                List<String> cells = cells(rows, column);
                if (mostly(
                        cells,
                        cell -> !Numbers.isNumber(cell)
                                && !Unit.isQuantity(cell)
                                && !numbers.isPlainOrSentinel(cell))) {
                    notices.accept(
                            "the column " + Words.quote(header.cells().get(column)) + " holds text, and is no series");
                } else {
                    chosen.add(column);
                }
            }
        }
        List<Mapping.Named<Integer>> values = chosen.stream()
                .map(column ->
                        new Mapping.Named<>(SeriesNames.tidy(header.cells().get(column)), column))
                .toList();
        if (values.isEmpty()) {
            throw new InputException("none of the columns that input.fields names holds numbers");
        }
        if (values.stream().map(Mapping.Named::name).distinct().count() < values.size()) {
            throw new InputException(
                    "two of the columns that input.fields names have one name, and would be taken as one series");
        }
        return values;
    }

    private static List<Integer> usualTime(Header header) {
        Optional<Integer> date = header.find("date");
        Optional<Integer> clock = header.find("time");
        if (date.isPresent() && clock.isPresent()) {
            return List.of(date.get(), clock.get());
        }
        return TIME_NAMES.stream()
                .flatMap(name -> header.find(name).stream())
                .limit(1)
                .toList();
    }

    /** The columns of a table without a header: by the numbers in the settings, or else by what they hold. */
    static Columns unnamed(List<Row> rows, Header header, InputMapping input, Consumer<String> notices) {
        FieldNames names = input.names();
        int width = header.cells().size();
        boolean valueByNumber = !names.value().isEmpty()
                && names.value().stream().map(header::byNumber).allMatch(Optional::isPresent);
        if (!names.fields().isEmpty() || valueByNumber) {
            return named(header, rows, input, notices);
        }
        List<Integer> dates = new ArrayList<>();
        List<Integer> numbers = new ArrayList<>();
        List<Integer> texts = new ArrayList<>();
        for (int c = 0; c < width; c++) {
            List<String> cells = cells(rows, c);
            (mostly(cells, CommonTimes::isDate)
                            ? dates
                            : mostly(cells, cell -> Numbers.isNumber(cell) || Unit.isQuantity(cell)) ? numbers : texts)
                    .add(c);
        }
        int wanted = Math.max(1, names.value().size());
        if (dates.isEmpty() && numbers.size() == wanted + 1 && countsSteadily(cells(rows, numbers.get(0)))) {
            dates.add(numbers.remove(0));
        }
        if (dates.size() > 1
                || texts.size() > 1
                || numbers.size() != wanted
                || names.sequence().isPresent()
                || names.noise().isPresent()
                || names.label().isPresent()
                || !names.inputs().isEmpty()
                || !names.tags().isEmpty()
                || !names.where().isEmpty()) {
            throw new InputException("there is no header, and it is not clear what each of the " + width
                    + " columns holds: add a header, or give column numbers, as in input: {time: 1, value: 2}");
        }
        if (width > 1) {
            notices.accept("there is no header, so column " + (numbers.get(0) + 1) + " is taken as the value"
                    + dates.stream().map(c -> ", " + (c + 1) + " as the time").collect(Collectors.joining())
                    + texts.stream().map(c -> ", " + (c + 1) + " as the series").collect(Collectors.joining()));
        }
        return new Columns(
                new Mapping<>(
                        input, Map.of(), texts, List.of(), dates, numbers, List.of(), List.of(), List.of(), List.of()),
                List.of());
    }

    private static List<String> cells(List<Row> rows, int column) {
        return rows.stream()
                .filter(row -> column < row.cells().size())
                .map(row -> row.cells().get(column))
                .filter(cell -> !Numbers.isMissing(cell))
                .toList();
    }

    private static boolean mostly(List<String> cells, Predicate<String> kind) {
        return 2 * cells.stream().filter(kind).count() > cells.size();
    }

    /** Whether the cells are counts that only rise or only fall, as times do and the whole parts of values don't. */
    private static boolean countsSteadily(List<String> cells) {
        long rises = TimeCells.steps(cells).filter(step -> step > 0).count();
        long falls = TimeCells.steps(cells).filter(step -> step < 0).count();
        return rises + falls > 0 && 10 * Math.min(rises, falls) <= rises + falls;
    }
}
