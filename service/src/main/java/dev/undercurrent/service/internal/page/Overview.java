package dev.undercurrent.service.internal.page;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.undercurrent.filters.internal.io.text.TaggedNames;
import dev.undercurrent.serdes.internal.output.IncidentJson;
import dev.undercurrent.serdes.internal.text.Json;
import dev.undercurrent.topology.internal.metrics.RecentRejections;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What the live page opens on: the state of the whole pipeline, the open incidents, and the series that most need a look. */
public record Overview(
        Board board, IncidentRoute incidents, MeterRegistry registry, Supplier<List<RecentRejections>> rejections) {
    private static final int SHOWN = 12;
    private static final int INCIDENTS_SHOWN = 100;
    private static final int MOST_TAGS = 500;

    /** The tags to choose from are those of at most this many series. */
    private static final int SERIES_FOR_TAGS = 5000;

    /** The series whose names contain the query's {@code search} in any letter case, and that have its {@code tag}, written as name=value. */
    static Predicate<String> chosen(Map<String, String> query) {
        String text = query.getOrDefault("search", "").toLowerCase(Locale.ROOT);
        String tag = query.getOrDefault("tag", "");
        return name -> name.toLowerCase(Locale.ROOT).contains(text)
                && (tag.isEmpty() || tagsOf(name).anyMatch(tag::equals));
    }

    private static Stream<String> tagsOf(String name) {
        return name.endsWith("}")
                ? TaggedNames.tags(name).entrySet().stream().map(tag -> tag.getKey() + "=" + tag.getValue())
                : Stream.empty();
    }

    String json(Map<String, String> query) {
        long now = System.currentTimeMillis();
        Predicate<String> chosen = chosen(query);
        List<String> names = board.names();
        List<IncidentJson.Tagged> open = incidents.log().open(chosen);
        Map<String, Object> totals = new LinkedHashMap<>();
        totals.put("now", now);
        totals.put("series", names.size());
        totals.put("chosen", names.stream().filter(chosen).count());
        totals.put("openIncidents", open.size());
        totals.put("estimates", board.received());
        totals.put("delayMillis", board.delayMillis());
        totals.put("unread", unread());
        Stream<String> tags =
                names.stream().skip(Math.max(0, names.size() - SERIES_FOR_TAGS)).flatMap(Overview::tagsOf);
        totals.put("tags", tags.distinct().sorted().limit(MOST_TAGS).toList());
        totals.put(
                "rejections",
                rejections.get().stream()
                        .map(each ->
                                Map.of("reason", each.reason().label(), "count", each.count(), "latest", each.latest()))
                        .toList());
        String unusual = board.mostUnusual(chosen, SHOWN, now).stream()
                .map(each -> "{\"surprise\":" + each.attention().surprise() + ",\"incident\":"
                        + each.attention().incident() + ",\"at\":"
                        + each.attention().at() + ",\"latest\":" + each.latest().json() + "}")
                .collect(Collectors.joining(","));
        return "{\"totals\":" + new String(Json.bytes(totals), UTF_8) + ",\"suspects\":[" + unusual + "],\"events\":"
                + board.events().latest(chosen, SHOWN) + ",\"incidents\":" + IncidentRoute.array(open, INCIDENTS_SHOWN)
                + "}";
    }

    /** The offsets that this instance has yet to read, as its consumers last saw them. */
    private long unread() {
        return (long) registry.find("kafka.consumer.fetch.manager.records.lag").gauges().stream()
                .mapToDouble(Gauge::value)
                .filter(Double::isFinite)
                .sum();
    }
}
