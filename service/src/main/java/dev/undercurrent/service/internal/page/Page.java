package dev.undercurrent.service.internal.page;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.undercurrent.service.internal.forecast.ForecastRoute;
import dev.undercurrent.service.internal.http.Endpoints;
import dev.undercurrent.service.internal.process.Failure;
import dev.undercurrent.service.internal.process.Resources;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;

/** The page of charts: served live, or written as one file with its data inside. */
public final class Page {
    private static final String UPLOT = "/META-INF/resources/webjars/uplot/1.6.30/dist/";
    private static final List<String> STYLES = List.of(UPLOT + "uPlot.min.css", "page.css");
    private static final List<String> SCRIPTS = List.of(
            UPLOT + "uPlot.iife.min.js",
            "format.js",
            "sources.js",
            "overview.js",
            "panels.js",
            "track.js",
            "charts.js",
            "page.js");
    private static final int DEFAULT_LIMIT = 1000;
    private static final int MAX_LIMIT = 10_000;

    private Page() {}

    private static String html(String template, String scripts) {
        return Resources.text(Page.class, template)
                .replace("<!--styles-->", "<style>\n" + joined(STYLES) + "</style>")
                .replace("<!--scripts-->", scripts);
    }

    private static String joined(List<String> resources) {
        return resources.stream().map(name -> Resources.text(Page.class, name)).collect(Collectors.joining("\n"));
    }

    /** The page with a report's JSON in it. */
    static String withReport(String json) {
        return withData("page.html", json, SCRIPTS);
    }

    /** No text in the JSON can end its element, as none keeps a less-than sign. */
    private static String withData(String template, String json, List<String> scripts) {
        return html(
                template,
                "<script id=\"report\" type=\"application/json\">" + json.replace("<", "\\u003c")
                        + "</script>\n<script>\n" + joined(scripts) + "</script>");
    }

    /** Writes the page of the scores that {@code evaluate} has found. */
    public static void writeScores(String json, Path file) {
        write(withData("scores.html", json, List.of(SCRIPTS.get(0), "format.js", "charts.js", "scores.js")), file);
    }

    static void write(String html, Path file) {
        try {
            Files.writeString(file, html);
        } catch (IOException e) {
            throw new Failure(file + " cannot be written: " + e);
        }
    }

    /** Serves the live page, and the board's estimates as JSON. {@code transforms} names each series' transform. */
    public static void serve(
            Overview overview, UnaryOperator<String> transforms, ForecastRoute forecasts, Endpoints endpoints) {
        Board board = overview.board();
        byte[] page = html("page.html", "<script src=\"page.js\"></script>").getBytes(UTF_8);
        byte[] script = joined(SCRIPTS).getBytes(UTF_8);
        endpoints.route("/", (rest, query) -> Endpoints.Response.of(200, "text/html; charset=utf-8", page));
        endpoints.route(
                "/page.js", (rest, query) -> Endpoints.Response.of(200, "text/javascript; charset=utf-8", script));
        endpoints.route(
                "/series",
                (rest, query) -> json(array(board.latest(Overview.chosen(query), limit(query)), Board.Entry::json)));
        endpoints.route(
                "/series/*",
                forecasts.before(
                        (name, query) -> board.latest(name)
                                .filter(Board.Entry::isEstimate)
                                .map(entry -> json(entry.json()))
                                .orElseGet(
                                        () -> Endpoints.Response.text(404, "no estimate of that series has been seen")),
                        name -> board.latest(name).isPresent()));
        endpoints.route("/overview", (rest, query) -> json(overview.json(query)));
        endpoints.route("/events", (rest, query) -> json(board.events().latest(Overview.chosen(query), limit(query))));
        endpoints.route("/incidents", overview.incidents());
        endpoints.route("/history", (rest, query) -> {
            String series = query.getOrDefault("series", "");
            long after = number(query, "after", 0);
            List<Board.Entry> history = board.history(series, after);
            long serial = history.isEmpty()
                    ? Math.min(after, board.received())
                    : history.get(history.size() - 1).serial();
            return json("{\"serial\":" + serial
                    + ",\"transform\":\"" + transforms.apply(series)
                    + "\",\"estimates\":" + array(history, Board.Entry::json)
                    + ",\"events\":" + board.events().latest(series::equals, DEFAULT_LIMIT)
                    + ",\"truths\":" + array(history, entry -> entry.truth().toString()) + "}");
        });
    }

    static int limit(Map<String, String> query) {
        return (int) Math.min(MAX_LIMIT, number(query, "limit", DEFAULT_LIMIT));
    }

    private static long number(Map<String, String> query, String name, long fallback) {
        String text = query.getOrDefault(name, "");
        return text.matches("\\d{1,18}") ? Long.parseLong(text) : fallback;
    }

    private static String array(List<Board.Entry> entries, Function<Board.Entry, String> item) {
        return entries.stream().filter(Board.Entry::isEstimate).map(item).collect(Collectors.joining(",", "[", "]"));
    }

    static Endpoints.Response json(String body) {
        return Endpoints.Response.of(200, Endpoints.JSON, (body + "\n").getBytes(UTF_8));
    }
}
