package dev.undercurrent.service.internal.page;

import dev.undercurrent.topology.internal.metrics.Meters;
import dev.undercurrent.topology.internal.metrics.RecentRejections;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.Supplier;

/** What the live page opens on: the state of the whole pipeline, its incidents, and the series that most need a look. */
record Overview(
        Board board,
        IncidentRoute incidents,
        MeterRegistry registry,
        Supplier<List<RecentRejections>> rejections,
        String zone) {
    /** The rows of a table, unless a request asks for more. */
    private static final int SHOWN = 12;

    private static final int INCIDENTS_SHOWN = 100;

    /** {@code status} says whether the numbers are current. */
    JsonText json(Map<String, String> query, Map<String, Object> status) {
        long now = System.currentTimeMillis();
        Predicate<String> chosen = SeriesSearch.of(query);
        IncidentRoute.Listing listing = incidents.listing(chosen, board.incidents());
        List<String> events = board.events().of(chosen);
        Map<String, Object> totals = totals(chosen, now);
        totals.put("openIncidents", listing.open().size());
        totals.put("closedIncidents", listing.closed().size());
        totals.put("events", events.size());
        totals.put("eventsCut", board.events().isFull());
        List<String> unusual = board.mostUnusual(chosen, SHOWN, now).stream()
                .map(each -> new JsonText()
                        .tree("surprise", each.attention().surprise())
                        .tree("incident", each.attention().incident())
                        .tree("at", each.attention().at())
                        .raw("latest", each.latest().json())
                        .toString())
                .toList();
        return new JsonText()
                .tree("totals", totals)
                .tree("status", status)
                .tree("zone", zone)
                .raw("suspects", unusual, SHOWN)
                .raw("events", events, Queries.number(query, "events", SHOWN))
                .raw("incidents", listing.open(), Queries.number(query, "incidents", INCIDENTS_SHOWN))
                .raw("closed", listing.closed(), Queries.number(query, "closed", SHOWN));
    }

    private Map<String, Object> totals(Predicate<String> chosen, long now) {
        List<String> names = board.names();
        SeriesSearch.Tags tags = SeriesSearch.tags(names);
        Map<String, Object> totals = new LinkedHashMap<>();
        totals.put("now", now);
        totals.put("series", names.size());
        totals.put("seriesCut", board.isFull());
        totals.put("chosen", names.stream().filter(chosen).count());
        totals.put("estimates", board.received());
        totals.put("delayMillis", board.delayMillis());
        totals.put("unread", unread());
        totals.put("skipped", (long) registry.find(Meters.PREFIX + "skipped").counters().stream()
                .mapToDouble(Counter::count)
                .sum());
        totals.put("tags", tags.offered());
        totals.put("tagsLeftOut", tags.leftOut());
        totals.put("rejections", rejections.get().stream().map(Overview::tree).toList());
        return totals;
    }

    static Map<String, Object> tree(RecentRejections rejections) {
        return Map.of(
                "reason",
                rejections.reason().label(),
                "count",
                rejections.count(),
                "latest",
                rejections.latest(),
                "times",
                rejections.times(),
                "advice",
                RejectionAdvice.of(rejections.reason()));
    }

    /** The offsets that this instance has yet to read, as its consumers last saw them. Those that a restore has left are no ticks. */
    private long unread() {
        return (long) registry.find("kafka.consumer.fetch.manager.records.lag").gauges().stream()
                .filter(gauge ->
                        !String.valueOf(gauge.getId().getTag("client.id")).endsWith("-restore-consumer"))
                .mapToDouble(Gauge::value)
                .filter(Double::isFinite)
                .sum();
    }
}
