package dev.undercurrent.serdes.internal.infer;

import dev.undercurrent.filters.internal.io.settings.AssemblyKeys;
import dev.undercurrent.filters.internal.io.settings.Durations;
import dev.undercurrent.filters.internal.io.settings.RuleKeys;
import dev.undercurrent.filters.internal.io.text.TaggedNames;
import dev.undercurrent.filters.internal.series.Glob;
import dev.undercurrent.serdes.internal.config.InputMapping;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * One entry that is proposed for {@code windows}. They are proposed for a log of requests, and for series that have many ticks a second. What a window
 * takes follows from the name of the field.
 *
 * @param reason a sentence for the user
 */
public record WindowChoice(String reason, Map<String, Object> settings) {
    /** A series with this many ticks a second has many. */
    private static final double MANY_A_SECOND = 5;

    /** Fewer ticks than this, or fewer seconds, say nothing of a rate. */
    private static final int FEWEST_TICKS = 50;

    private static final double FEWEST_SECONDS = 1;

    /** The share of all ticks that must be in such series. */
    private static final double MOST = 0.8;

    /** Requests come at random, so a quarter of their gaps are a fifth of those that another quarter exceed. A probe's are all alike. */
    private static final double UNEVEN_GAPS = 0.5;

    /** The first of these lengths is taken that gives a window enough ticks. A high percentile needs the most. */
    private static final List<Duration> LENGTHS =
            List.of(Duration.ofSeconds(1), Duration.ofSeconds(10), Duration.ofMinutes(1), Duration.ofMinutes(5));

    private static final int ENOUGH_TICKS = 20;
    private static final int ENOUGH_REQUESTS = 100;

    private static final int FIRST_STATUS = 100;
    private static final int FIRST_SERVER_ERROR = 500;
    private static final int LAST_STATUS = 599;

    /** What a field holds, with the words that show it. */
    private enum Kind {
        STATUS("status|code", "share", "The share of requests that fail with a server error."),
        LATENCY(
                "latency|duration|elapsed|took|(response|request|resp|req).?(time|ms)",
                List.of("count", "p50", "p99"),
                "The number of requests, and their median and 99th percentile. The count falls to 0 when traffic stops."),
        PRICE("price|^(px|p|bid|ask|mid|last|close)$", "last", "The last price of each window, which makes bars."),
        AMOUNT("size|volume|qty|quantity|amount|bytes", "sum", "The total of each window."),
        OTHER("", "mean", "The mean of each window.");

        @SuppressWarnings("ImmutableEnumChecker") // It is a text, or a list that cannot be changed.
        private final Object take;

        private final Pattern words;
        private final String reason;

        Kind(String words, Object take, String reason) {
            this.words = Pattern.compile(words, Pattern.CASE_INSENSITIVE);
            this.take = take;
            this.reason = reason;
        }
    }

    /** The series of one field. */
    private record Measure(String field, Kind kind, List<Census.Seen> series) {}

    static boolean mayBeStatus(double value) {
        return Double.isNaN(value) || (value >= FIRST_STATUS && value <= LAST_STATUS && value == Math.rint(value));
    }

    /** The entries for a sample, which are none if its ticks are best filtered as they come. */
    public static List<WindowChoice> of(Census census, InputMapping input, boolean fromTopic) {
        List<Measure> measures = measures(census, input.names().value());
        boolean requests = measures.stream()
                .anyMatch(measure -> (measure.kind == Kind.STATUS || measure.kind == Kind.LATENCY)
                        && mostTicksAreIn(measure.series, WindowChoice::comesAtRandom));
        List<Census.Seen> all = List.copyOf(census.series().values());
        if (!requests && !mostTicksAreIn(all, seen -> rate(seen) >= MANY_A_SECOND)) {
            return List.of();
        }
        double rate = all.stream()
                .mapToDouble(WindowChoice::rate)
                .filter(own -> own > 0)
                .average()
                .orElse(0);
        Duration every = LENGTHS.stream()
                .filter(length -> rate * Durations.seconds(length) >= (requests ? ENOUGH_REQUESTS : ENOUGH_TICKS))
                .findFirst()
                .orElse(LENGTHS.get(LENGTHS.size() - 1));
        // A request is logged when it ends, and often with the time at which it began.
        boolean waits = fromTopic && (requests || census.unsorted());
        boolean alike = measures.stream().map(Measure::kind).distinct().count() == 1;
        List<WindowChoice> choices = new ArrayList<>();
        for (Measure measure : measures) {
            if (!alike && measure.kind != Kind.OTHER) {
                String match = "*" + Glob.of(measure.field) + (input.tagged() ? "{*" : "");
                choices.add(choice(match, measure.kind, every, waits));
            }
        }
        if (alike || measures.stream().anyMatch(measure -> measure.kind == Kind.OTHER)) {
            choices.add(choice("*", alike ? measures.get(0).kind : Kind.OTHER, every, waits));
        }
        return choices;
    }

    private static List<Measure> measures(Census census, List<String> value) {
        Map<String, List<Census.Seen>> byField = new LinkedHashMap<>();
        census.series().forEach((name, seen) -> {
            String start = TaggedNames.withoutTags(name);
            String field = value.size() == 1 ? value.get(0) : start.substring(start.lastIndexOf('.') + 1);
            byField.computeIfAbsent(field, any -> new ArrayList<>()).add(seen);
        });
        return byField.entrySet().stream()
                .map(entry -> new Measure(entry.getKey(), kindOf(entry.getKey(), entry.getValue()), entry.getValue()))
                .toList();
    }

    private static Kind kindOf(String field, List<Census.Seen> series) {
        return Stream.of(Kind.values())
                .filter(kind -> kind.words.matcher(field).find())
                .filter(kind -> kind != Kind.STATUS || series.stream().allMatch(seen -> seen.statuses))
                .findFirst()
                .orElse(Kind.OTHER);
    }

    private static boolean mostTicksAreIn(List<Census.Seen> series, Predicate<Census.Seen> wanted) {
        long all = series.stream().mapToLong(seen -> seen.ticks).sum();
        return all >= FEWEST_TICKS
                && series.stream().filter(wanted).mapToLong(seen -> seen.ticks).sum() >= MOST * (double) all;
    }

    /** Ticks a second by their own times, or 0 if that is not known. */
    private static double rate(Census.Seen seen) {
        double seconds = seen.times.getMax() - seen.times.getMin();
        return seconds >= FEWEST_SECONDS ? (double) seen.times.getCount() / seconds : 0;
    }

    /** Whether its gaps are uneven, or its times so coarse that most are shared. */
    private static boolean comesAtRandom(Census.Seen seen) {
        double[] gaps =
                seen.gaps.stream().mapToDouble(Durations::seconds).sorted().toArray();
        return rate(seen) > 0
                && gaps.length > 0
                && (gaps[gaps.length / 4] <= UNEVEN_GAPS * gaps[3 * gaps.length / 4]
                        || rate(seen) * gaps[gaps.length / 2] > 1 + UNEVEN_GAPS);
    }

    private static WindowChoice choice(String match, Kind kind, Duration every, boolean waits) {
        Map<String, Object> settings = new LinkedHashMap<>();
        settings.put(RuleKeys.MATCH.name(), match);
        settings.put(AssemblyKeys.EVERY.name(), Durations.format(every));
        settings.put(AssemblyKeys.TAKE.name(), kind.take);
        if (kind == Kind.STATUS) {
            settings.put(AssemblyKeys.AT_LEAST.name(), FIRST_SERVER_ERROR);
        }
        if (waits) {
            settings.put(AssemblyKeys.GRACE.name(), "10s");
        }
        return new WindowChoice(kind.reason, settings);
    }
}
