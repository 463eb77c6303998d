package dev.undercurrent.service.internal.page;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.undercurrent.filters.Incident;
import dev.undercurrent.serdes.internal.config.Configuration;
import dev.undercurrent.serdes.internal.config.Rules;
import dev.undercurrent.serdes.internal.config.Topics;
import dev.undercurrent.serdes.internal.output.EstimateReader;
import dev.undercurrent.serdes.internal.registry.Registry;
import dev.undercurrent.service.internal.cluster.Cluster;
import dev.undercurrent.service.internal.forecast.ForecastRoute;
import dev.undercurrent.service.internal.health.Readiness;
import dev.undercurrent.service.internal.http.Endpoints;
import dev.undercurrent.topology.internal.metrics.RecentRejections;
import dev.undercurrent.topology.internal.task.StreamsEngine;
import io.micrometer.core.instrument.MeterRegistry;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Serves the live page and the routes that it reads, and feeds them from the topics. */
public final class LivePage {
    /** The events of a series that come with its history. */
    private static final int OWN_EVENTS = 1000;

    /** What exists once the cluster has answered. */
    private record Sources(BoardFeeder feeder, List<RetryingReader> readers, TopicHistory history) {}

    private final Configuration configuration;
    private final Readiness readiness;
    private final Board board = Board.forThisHeap();
    private final IncidentRoute incidents;
    private final SeriesAbout about;
    private volatile Supplier<List<RecentRejections>> rejections = List::of;
    private volatile Supplier<List<Incident>> openHere = List::of;
    private volatile @Nullable Sources sources;

    /** {@code rules} gives those that are in force. */
    public LivePage(Configuration configuration, Supplier<Rules> rules, Readiness readiness) {
        this.configuration = configuration;
        this.readiness = readiness;
        incidents = new IncidentRoute(configuration.input().tagged(), () -> openHere.get());
        about = new SeriesAbout(configuration, rules);
    }

    public Board board() {
        return board;
    }

    /** Adds the routes, which answer from the start. */
    public void serve(Endpoints endpoints, ForecastRoute forecasts, MeterRegistry registry) {
        byte[] page = Page.live().getBytes(UTF_8);
        byte[] script = Page.script().getBytes(UTF_8);
        Overview overview = new Overview(board, incidents, registry, () -> rejections.get(), about.zone());
        ForecastFan fan = new ForecastFan(forecasts);
        endpoints.route("/", (rest, query) -> Endpoints.Response.of(200, "text/html; charset=utf-8", page));
        endpoints.route(
                "/page.js", (rest, query) -> Endpoints.Response.of(200, "text/javascript; charset=utf-8", script));
        endpoints.route(
                "/series",
                (rest, query) -> Queries.json(
                        array(board.latest(SeriesSearch.of(query), Queries.limit(query)), Board.Entry::json)));
        endpoints.route(
                "/series/*",
                forecasts.before(
                        (name, query) -> latest(name),
                        name -> board.latest(name).isPresent()));
        endpoints.route("/overview", (rest, query) -> Queries.json(overview.json(query, status())));
        endpoints.route("/events", (rest, query) -> events(query));
        endpoints.route("/incidents", incidents);
        endpoints.route(
                "/history",
                (rest, query) ->
                        Queries.json(history(query.getOrDefault("series", ""), Queries.number(query, "after", 0))));
        endpoints.route("/past", (rest, query) -> past(query));
        endpoints.route(
                "/fan",
                (rest, query) ->
                        Queries.json(fan.json(query.getOrDefault("series", ""), Queries.number(query, "steps", 1))));
    }

    /** From now on it shows this instance's rejections and open incidents. */
    public void follow(StreamsEngine engine) {
        rejections = engine.metrics().rejections()::recent;
        openHere = engine.incidents()::open;
    }

    /** Starts to read the topics. {@code folder} keeps what it has read through restarts, and {@code closeAtEnd} takes each reader. */
    public void start(Cluster cluster, Path folder, Consumer<AutoCloseable> closeAtEnd) {
        Topics topics = configuration.topics();
        EstimateReader reader =
                new EstimateReader(configuration.outputRegistry().map(Registry::new), topics.output());
        BoardFeeder feeder = new BoardFeeder(
                cluster,
                topics.output(),
                reader,
                board,
                folder.resolve("latest-estimates"),
                () -> topics.incidents().isEmpty() ? openHere.get() : List.of());
        List<RetryingReader> readers = new ArrayList<>(List.of(feeder.start()));
        topics.events().map(feeder::startEvents).ifPresent(readers::add);
        topics.incidents().map(topic -> incidents.follow(cluster, topic)).ifPresent(readers::add);
        readers.forEach(closeAtEnd);
        sources = new Sources(feeder, readers, new TopicHistory(cluster, topics.output(), reader));
    }

    /** Whether what the page shows is current, and if not, why and since when. */
    private Map<String, Object> status() {
        Sources started = sources;
        Optional<String> why = readiness.whyNotReady();
        if (why.isPresent()) {
            return Map.of(
                    "state",
                    "not-ready",
                    "cause",
                    why.get(),
                    "since",
                    readiness.notReadySince().orElseGet(Instant::now));
        }
        return Stream.ofNullable(started)
                .flatMap(own -> own.readers.stream())
                .flatMap(reader -> reader.failure().stream())
                .findFirst()
                .<Map<String, Object>>map(failure -> Map.of("state", "not-reading", "cause", failure))
                .orElseGet(() -> Map.of("state", started != null && started.feeder.hasCaughtUp() ? "live" : "loading"));
    }

    private Endpoints.Response latest(String series) {
        return board.latest(series)
                .filter(Board.Entry::isEstimate)
                .map(entry -> Queries.json(entry.json()))
                .orElseGet(() -> Endpoints.Response.text(404, "no estimate of that series has been seen"));
    }

    private Endpoints.Response events(Map<String, String> query) {
        List<String> events = board.events().of(SeriesSearch.of(query));
        List<String> rest =
                events.stream().skip(Queries.number(query, "offset", 0)).toList();
        return Queries.json(JsonText.array(rest, Queries.limit(query)))
                .with("X-Total-Count", String.valueOf(events.size()));
    }

    private JsonText history(String series, long after) {
        List<Board.Entry> history = board.history(series, after);
        long serial = history.stream().mapToLong(Board.Entry::serial).max().orElse(Math.min(after, board.received()));
        List<String> events = board.events().of(series::equals);
        IncidentRoute.Listing listing = incidents.listing(series::equals, board.incidents());
        Map<String, Object> known = about.of(series);
        return new JsonText()
                .tree("serial", serial)
                .tree("transform", known.getOrDefault("transform", "none"))
                .tree("about", known)
                .raw("estimates", array(history, Board.Entry::json))
                .raw("truths", array(history, entry -> entry.truth().toString()))
                .raw("events", events, OWN_EVENTS)
                .tree("eventCount", events.size())
                .raw(
                        "incidents",
                        Stream.concat(listing.open().stream(), listing.closed().stream())
                                .toList(),
                        Long.MAX_VALUE);
    }

    /** A series' estimates from the topic: those between {@code from} and {@code to}, or else the latest. */
    private Endpoints.Response past(Map<String, String> query) {
        String series = query.getOrDefault("series", "");
        Optional<TopicHistory.Found> found;
        try {
            found = Optional.ofNullable(sources)
                    .map(Sources::history)
                    .flatMap(history -> query.containsKey("from")
                            ? history.between(
                                    series,
                                    Instant.parse(query.getOrDefault("from", "")),
                                    Instant.parse(query.getOrDefault("to", "")))
                            : history.latest(series));
        } catch (DateTimeException e) {
            return Endpoints.Response.text(400, "from and to must both be times, such as 2024-03-01T09:30:00Z");
        }
        return Queries.json(found.map(own -> new JsonText()
                        .raw("estimates", own.estimates(), Long.MAX_VALUE)
                        .tree("stride", own.stride())
                        .tree("cut", own.cut()))
                .orElseGet(() -> new JsonText().tree("busy", true)));
    }

    private static String array(List<Board.Entry> entries, Function<Board.Entry, String> item) {
        return JsonText.array(
                entries.stream().filter(Board.Entry::isEstimate).map(item).toList(), Long.MAX_VALUE);
    }
}
