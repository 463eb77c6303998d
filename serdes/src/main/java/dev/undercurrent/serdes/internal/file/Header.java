package dev.undercurrent.serdes.internal.file;

import static java.util.stream.Collectors.joining;

import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.serdes.internal.text.Encodings;
import dev.undercurrent.serdes.internal.text.InputException;
import java.text.Normalizer;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** The names of a table's columns, among which a setting finds its own: also in another case, without units, or by number. */
record Header(List<String> cells) {
    /** The part of the column of labels, which an option names and no key. */
    static final String LABELS = "labels";

    private static final Pattern UNITS = Pattern.compile("\\s*[(\\[].*[)\\]]$");
    private static final int MOST_QUOTED = 30;

    /** The header of a table that has none. */
    static Header numbered(int width) {
        return new Header(
                IntStream.rangeClosed(1, width).mapToObj(String::valueOf).toList());
    }

    /** A name without regard to letter case, spacing and punctuation. */
    static String key(String name) {
        return Normalizer.normalize(name, Normalizer.Form.NFKC)
                .toLowerCase(Locale.ROOT)
                .replaceAll("[\\s_.-]", "");
    }

    /** The column of exactly that name, or else the one with it in another spelling, or else with units after it. */
    Optional<Integer> find(String name) {
        List<Predicate<String>> matchers = List.of(
                name::equals,
                cell -> key(cell).equals(key(name)),
                cell -> key(UNITS.matcher(cell).replaceFirst("")).equals(key(name)));
        for (Predicate<String> matcher : matchers) {
            List<Integer> matches = matching(matcher);
            if (matches.size() > 1) {
                throw new InputException("columns " + (matches.get(0) + 1) + " and " + (matches.get(1) + 1)
                        + " are both called " + Words.quote(name) + ": name the right one under input, by its number");
            }
            if (matches.size() == 1) {
                return Optional.of(matches.get(0));
            }
        }
        return Optional.empty();
    }

    List<Integer> matching(Predicate<String> matcher) {
        return IntStream.range(0, cells.size())
                .filter(c -> matcher.test(cells.get(c)))
                .boxed()
                .toList();
    }

    Optional<Integer> byNumber(String name) {
        return name.matches("[1-9]\\d{0,4}") && Integer.parseInt(name) <= cells.size()
                ? Optional.of(Integer.parseInt(name) - 1)
                : Optional.empty();
    }

    /** The columns that the key {@code part} of {@code input} names. */
    List<Integer> require(String part, Collection<String> names) {
        return names.stream()
                .map(name -> find(name).or(() -> byNumber(name)).orElseThrow(() -> absent(part, name)))
                .toList();
    }

    InputException absent(String part, String name) {
        String option = switch (part) {
            case "value", "time", "fields" -> " or --" + part;
            case "series" -> " or --series-column";
            default -> "";
        };
        String advice = part.equals(LABELS)
                ? ": give --labels one of them, or a file of time ranges such as incidents.csv"
                : ": set input." + part + option + " to one of them, or let `undercurrent init` choose";
        return new InputException("there is no column " + Words.quote(name) + ". The columns are " + quoted()
                + (cells.stream().anyMatch(cell -> cell.indexOf(Encodings.UNDECODABLE) >= 0)
                        ? ". The file is not UTF-8: set input.encoding, such as windows-1252"
                        : advice));
    }

    /** The first names, for a message. */
    String quoted() {
        return cells.stream().limit(MOST_QUOTED).map(Words::quote).collect(joining(", "));
    }
}
