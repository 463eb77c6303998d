package dev.undercurrent.serdes.internal.file;

import dev.undercurrent.filters.internal.settings.Words;
import dev.undercurrent.serdes.internal.config.InputMapping;
import dev.undercurrent.serdes.internal.text.CommonTimes;
import dev.undercurrent.serdes.internal.text.Encodings;
import dev.undercurrent.serdes.internal.text.Epoch;
import dev.undercurrent.serdes.internal.text.InputException;
import dev.undercurrent.serdes.internal.text.Numbers;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Which columns of a table hold a tick's parts, by position. */
record Columns(
        OptionalInt series, List<Integer> time, List<Integer> value, List<Integer> inputs, OptionalInt sequence) {
    private static final List<String> TIME_NAMES = List.of("time", "timestamp", "datetime", "date", "ts", "year");
    private static final List<String> SERIES_LIKE =
            List.of("symbol", "ticker", "sensor", "sensorid", "device", "deviceid", "instrument", "station");
    private static final Pattern UNITS = Pattern.compile("\\s*[(\\[].*[)\\]]$");

    /** A name without regard to letter case, spacing and punctuation. */
    static String key(String name) {
        return Normalizer.normalize(name, Normalizer.Form.NFKC)
                .toLowerCase(Locale.ROOT)
                .replaceAll("[\\s_.-]", "");
    }

    /** Whether the row could be the header, because it names the value's columns. */
    static boolean namesValue(Row row, InputMapping input) {
        List<String> keys = row.cells().stream().map(Columns::key).toList();
        return (input.value().isEmpty() ? List.of("value") : input.value())
                .stream().allMatch(name -> !name.matches("\\d+") && keys.contains(key(name)));
    }

    /** The columns of a table with a header. */
    static Columns named(List<String> header, InputMapping input, Consumer<String> notices) {
        OptionalInt series = input.series().isPresent()
                ? OptionalInt.of(require(header, "series", input.series().get()))
                : find(header, "series");
        List<Integer> time = input.time().isEmpty()
                ? usualTime(header)
                : input.time().stream()
                        .map(name -> require(header, "time", name))
                        .toList();
        OptionalInt sequence = input.sequence().stream()
                .mapToInt(name -> require(header, "sequence", name))
                .findFirst();
        List<Integer> value = input.value().stream()
                .map(name -> require(header, "value", name))
                .toList();
        List<Integer> inputs = input.inputs().stream()
                .map(name -> require(header, "inputs", name))
                .toList();
        if (value.isEmpty()) {
            List<Integer> others = IntStream.range(0, header.size())
                    .filter(c -> !header.get(c).isEmpty()
                            && c != series.orElse(-1)
                            && c != sequence.orElse(-1)
                            && !time.contains(c)
                            && !inputs.contains(c))
                    .boxed()
                    .toList();
            value = find(header, "value").isEmpty() && others.size() == 1
                    ? others
                    : List.of(require(header, "value", "value"));
        }
        if (series.isEmpty()) {
            header.stream()
                    .filter(name -> SERIES_LIKE.contains(key(name)))
                    .findFirst()
                    .ifPresent(name -> notices.accept("all rows are taken as one series; to split them by "
                            + Words.quote(name) + ", set input.series"));
        }
        return new Columns(series, time, value, inputs, sequence);
    }

    private static List<Integer> usualTime(List<String> header) {
        OptionalInt date = find(header, "date");
        OptionalInt clock = find(header, "time");
        if (date.isPresent() && clock.isPresent()) {
            return List.of(date.getAsInt(), clock.getAsInt());
        }
        return TIME_NAMES.stream()
                .flatMap(name -> find(header, name).stream().boxed())
                .limit(1)
                .toList();
    }

    /** The column of exactly that name, or else the one with it in another spelling, or else with units after it. */
    private static OptionalInt find(List<String> header, String name) {
        List<Predicate<String>> matchers = List.of(
                name::equals,
                cell -> key(cell).equals(key(name)),
                cell -> key(UNITS.matcher(cell).replaceFirst("")).equals(key(name)));
        for (Predicate<String> matcher : matchers) {
            int[] matches = IntStream.range(0, header.size())
                    .filter(c -> matcher.test(header.get(c)))
                    .toArray();
            if (matches.length > 1) {
                throw new InputException("columns " + (matches[0] + 1) + " and " + (matches[1] + 1)
                        + " are both called " + Words.quote(name) + ": name the right one under input, by its number");
            }
            if (matches.length == 1) {
                return OptionalInt.of(matches[0]);
            }
        }
        return OptionalInt.empty();
    }

    private static int require(List<String> header, String part, String name) {
        return IntStream.concat(find(header, name).stream(), numbered(name, header.size()).stream())
                .findFirst()
                .orElseThrow(() -> {
                    boolean undecodable = header.stream().anyMatch(cell -> cell.indexOf(Encodings.UNDECODABLE) >= 0);
                    return new InputException("there is no column " + Words.quote(name) + ". The columns are "
                            + header.stream().limit(30).map(Words::quote).collect(Collectors.joining(", "))
                            + (undecodable
                                    ? ". The file is not UTF-8: set input.encoding, such as windows-1252"
                                    : ": set input." + part
                                            + (part.equals("value") || part.equals("time") ? " or --" + part : "")
                                            + " to one of them"));
                });
    }

    private static OptionalInt numbered(String name, int width) {
        return name.matches("[1-9]\\d{0,4}") && Integer.parseInt(name) <= width
                ? OptionalInt.of(Integer.parseInt(name) - 1)
                : OptionalInt.empty();
    }

    /** The columns of a table without a header: by the numbers in the settings, or else by what they hold. */
    static Columns unnamed(List<Row> rows, int width, InputMapping input, Consumer<String> notices) {
        if (!input.value().isEmpty()
                && input.value().stream().allMatch(name -> numbered(name, width).isPresent())) {
            return named(
                    IntStream.rangeClosed(1, width).mapToObj(String::valueOf).toList(), input, notices);
        }
        List<Integer> dates = new ArrayList<>();
        List<Integer> numbers = new ArrayList<>();
        List<Integer> texts = new ArrayList<>();
        for (int c = 0; c < width; c++) {
            List<String> cells = cells(rows, c);
            (mostly(cells, CommonTimes::isDate) ? dates : mostly(cells, Numbers::isNumber) ? numbers : texts).add(c);
        }
        int wanted = Math.max(1, input.value().size());
        if (dates.isEmpty() && numbers.size() == wanted + 1 && countsSteadily(cells(rows, numbers.get(0)))) {
            dates.add(numbers.remove(0));
        }
        if (dates.size() > 1
                || texts.size() > 1
                || numbers.size() != wanted
                || input.sequence().isPresent()
                || !input.inputs().isEmpty()) {
            throw new InputException("there is no header, and it is not clear what each of the " + width
                    + " columns holds: add a header, or give column numbers, as in input: {time: 1, value: 2}");
        }
        if (width > 1) {
            notices.accept("there is no header, so column " + (numbers.get(0) + 1) + " is taken as the value"
                    + dates.stream().map(c -> ", " + (c + 1) + " as the time").collect(Collectors.joining())
                    + texts.stream().map(c -> ", " + (c + 1) + " as the series").collect(Collectors.joining()));
        }
        return new Columns(
                texts.stream().mapToInt(Integer::intValue).findFirst(), dates, numbers, List.of(), OptionalInt.empty());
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
        double[] counts = cells.stream()
                .filter(Epoch::isCount)
                .mapToDouble(Double::parseDouble)
                .toArray();
        long rises = IntStream.range(1, counts.length)
                .filter(i -> counts[i] > counts[i - 1])
                .count();
        long falls = IntStream.range(1, counts.length)
                .filter(i -> counts[i] < counts[i - 1])
                .count();
        return rises + falls > 0 && 10 * Math.min(rises, falls) <= rises + falls;
    }
}
