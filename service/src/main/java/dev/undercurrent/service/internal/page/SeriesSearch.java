package dev.undercurrent.service.internal.page;

import dev.undercurrent.filters.internal.io.text.TaggedNames;
import dev.undercurrent.filters.internal.series.Glob;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Chooses series by a request's {@code search} and {@code tag}, and finds the tags to choose from. search.js does the same in a report. */
final class SeriesSearch {
    /** The tags of some series, as name=value, and how many more there are. */
    record Tags(List<String> offered, int leftOut) {}

    static final int MOST_TAGS = 500;

    /** Tags are gathered from about this many series, spread evenly over all. */
    private static final int SERIES_FOR_TAGS = 5000;

    private static final int MOST_WORDS = 16;

    private SeriesSearch() {}

    /** The series that have the tag, and every word of the search in their names, in any letter case. A word may be a glob. */
    static Predicate<String> of(Map<String, String> query) {
        List<Predicate<String>> words = Stream.of(query.getOrDefault("search", "")
                        .toLowerCase(Locale.ROOT)
                        .split("\\s+", -1))
                .filter(word -> !word.isEmpty())
                .limit(MOST_WORDS)
                .map(SeriesSearch::word)
                .toList();
        String tag = query.getOrDefault("tag", "");
        return name -> {
            String lower = words.isEmpty() ? name : name.toLowerCase(Locale.ROOT);
            return words.stream().allMatch(word -> word.test(lower))
                    && (tag.isEmpty() || tagsOf(name).anyMatch(each -> tag.equals(text(each))));
        };
    }

    private static Predicate<String> word(String word) {
        return word.contains("*") || word.contains("?")
                ? new Glob("*" + word.replace("\\", "\\\\") + "*")::matches
                : name -> name.contains(word);
    }

    private static Stream<Map.Entry<String, String>> tagsOf(String name) {
        return name.endsWith("}") ? TaggedNames.tags(name).entrySet().stream() : Stream.empty();
    }

    private static String text(Map.Entry<String, String> tag) {
        return tag.getKey() + "=" + tag.getValue();
    }

    /** Tags with few values come first, so that a thousand hosts do not crowd out three regions. */
    static Tags tags(List<String> names) {
        Map<String, Set<String>> byKey = new TreeMap<>();
        // The series are picked by their hashes, which keeps the choice the same from one request to the next.
        int every = 1 + names.size() / SERIES_FOR_TAGS;
        names.stream()
                .filter(name -> name.hashCode() % every == 0)
                .flatMap(SeriesSearch::tagsOf)
                .forEach(tag -> byKey.computeIfAbsent(tag.getKey(), any -> new TreeSet<>())
                        .add(text(tag)));
        List<String> all = byKey.values().stream()
                .sorted(Comparator.comparingInt(Set::size))
                .flatMap(Set::stream)
                .toList();
        return new Tags(all.stream().limit(MOST_TAGS).sorted().toList(), Math.max(0, all.size() - MOST_TAGS));
    }
}
