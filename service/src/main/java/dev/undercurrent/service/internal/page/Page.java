package dev.undercurrent.service.internal.page;

import dev.undercurrent.service.internal.process.Failure;
import dev.undercurrent.service.internal.process.Resources;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;

/** The page of charts: served live, or written as one file with its data inside. */
public final class Page {
    private static final String UPLOT = "/META-INF/resources/webjars/uplot/1.6.30/dist/";
    private static final List<String> STYLES = List.of(UPLOT + "uPlot.min.css", "page.css");
    private static final List<String> SCRIPTS = List.of(
            UPLOT + "uPlot.iife.min.js",
            "format.js",
            "dom.js",
            "address.js",
            "search.js",
            "sources.js",
            "tables.js",
            "overview.js",
            "list.js",
            "banner.js",
            "timeline.js",
            "panels.js",
            "scale.js",
            "marks.js",
            "track.js",
            "zoom.js",
            "charts.js",
            "series.js",
            "page.js");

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
        write(
                withData("scores.html", json, List.of(SCRIPTS.get(0), "format.js", "dom.js", "scale.js", "scores.js")),
                file);
    }

    static void write(String html, Path file) {
        try {
            Files.writeString(file, html);
        } catch (IOException e) {
            throw new Failure(file + " cannot be written: " + e);
        }
    }

    /** The live page, which loads its {@link #script}. */
    static String live() {
        return html("page.html", "<script src=\"page.js\"></script>");
    }

    static String script() {
        return joined(SCRIPTS);
    }
}
