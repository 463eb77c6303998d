package dev.undercurrent.serdes.internal.infer;

import dev.undercurrent.filters.internal.io.text.TaggedNames;
import dev.undercurrent.filters.internal.series.Glob;
import dev.undercurrent.serdes.internal.config.InputFormat;
import dev.undercurrent.serdes.internal.config.InputMapping;
import java.time.Duration;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A rule that is proposed for series that are counters, which is to take their rate.
 *
 * @param interval the usual time between their ticks, if they share one
 */
public record CounterChoice(String match, Optional<Duration> interval) {
    private static final String EVERY_SERIES = "*";

    /** Prometheus' ending for counters. A dot in the name is Telegraf's, some of whose gauges end so too. */
    private static final Pattern PROMETHEUS_TOTAL = Pattern.compile("[^.]*_total");

    /** The rules for a sample. Each is as wide as the sample allows, so that it also takes the hosts and devices that come later. */
    public static List<CounterChoice> of(Census census, InputMapping input) {
        Set<String> counters = counters(census, input);
        Map<String, CounterChoice> rules = new LinkedHashMap<>();
        Set<String> left = new LinkedHashSet<>(counters);
        while (!left.isEmpty()) {
            String name = left.iterator().next();
            String match = patterns(name, census, input)
                    .filter(pattern -> counters.containsAll(matching(pattern, census)))
                    .findFirst()
                    .orElse(Glob.of(name));
            List<String> matched = matching(match, census);
            rules.put(
                    match,
                    new CounterChoice(
                            match,
                            Census.intervalOf(
                                    matched.stream().map(census.series()::get).toList())));
            matched.forEach(left::remove);
            left.remove(name);
        }
        return List.copyOf(rules.values());
    }

    public boolean matchesEverySeries() {
        return match.equals(EVERY_SERIES);
    }

    /** The series that only rise, and that nothing else shows to be counters. */
    public static List<String> doubtful(Census census, InputMapping input) {
        Set<String> counters = counters(census, input);
        return census.series().entrySet().stream()
                .filter(entry -> entry.getValue().signs.onlyRises() && !counters.contains(entry.getKey()))
                .map(Map.Entry::getKey)
                .toList();
    }

    /** A series that has hardly moved is a counter if another of its measure is one. */
    private static Set<String> counters(Census census, InputMapping input) {
        Set<String> measures = new HashSet<>();
        census.series().forEach((name, seen) -> {
            String measure = measureOf(name, input);
            if (seen.signs.declared().isPresent()
                    || seen.signs.isTotal(measure)
                    || (input.tagged() && PROMETHEUS_TOTAL.matcher(measure).matches())) {
                measures.add(measure);
            }
        });
        Set<String> counters = new LinkedHashSet<>();
        census.series().forEach((name, seen) -> {
            boolean possible = seen.signs.declared().isPresent()
                    || (input.format() != InputFormat.OTLP && seen.signs.mayBeTotal());
            if (possible && measures.contains(measureOf(name, input))) {
                counters.add(name);
            }
        });
        return counters;
    }

    /** What the series measures: the field of its value if that has a name of its own, and otherwise its name without tags. */
    private static String measureOf(String name, InputMapping input) {
        return valueName(input).orElse(input.tagged() ? TaggedNames.withoutTags(name) : name);
    }

    private static Optional<String> valueName(InputMapping input) {
        return input.feed().values().stream()
                .findFirst()
                .filter(field ->
                        !input.format().namesSeries() && !field.matches("(?i)_?(v|val|values?|state|reading|\\d+)"));
    }

    /** Patterns that match a name, from the widest on. */
    private static Stream<String> patterns(String name, Census census, InputMapping input) {
        String start = input.tagged() ? TaggedNames.withoutTags(name) : name;
        String tags = start.equals(name) ? "" : "{*";
        // A file's only series is named after the file, and the next file has another name.
        boolean alike = valueName(input).isPresent()
                || (census.series().size() == 1 && !input.names().namesSeries());
        boolean ofField = !input.names().fields().isEmpty() && !input.format().namesSeries() && start.contains(".");
        return Stream.of(
                        alike ? EVERY_SERIES : "",
                        start.endsWith("_total") ? "*_total" + tags : "",
                        ofField ? "*" + Glob.of(start.substring(start.lastIndexOf('.'))) + tags : "",
                        Glob.of(start) + tags)
                .filter(pattern -> !pattern.isEmpty());
    }

    private static List<String> matching(String pattern, Census census) {
        return census.series().keySet().stream()
                .filter(new Glob(pattern)::matches)
                .toList();
    }
}
