package dev.undercurrent.cli.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.undercurrent.filters.Incident;
import dev.undercurrent.filters.Series;
import dev.undercurrent.filters.SeriesSummary;
import dev.undercurrent.filters.internal.io.settings.Durations;
import dev.undercurrent.filters.internal.io.settings.Values;
import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.serdes.internal.config.RuleEntries;
import dev.undercurrent.serdes.internal.output.IncidentJson;
import dev.undercurrent.serdes.internal.text.Json;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;

/** What a series has learned, for a person and as JSON. */
public final class SeriesReport {
    private final Series series;
    private final int bytes;
    private final SeriesSummary summary;
    private final Map<String, Object> rule;

    /** The model's plain numbers, with those that the series has learned in their place. */
    private final Map<String, Double> parameters = new LinkedHashMap<>();

    public SeriesReport(Series series, int bytes) {
        this.series = series;
        this.bytes = bytes;
        summary = series.summary();
        rule = series.rule().settings();
        for (String section : List.of("model", "filter")) {
            if (rule.get(section) instanceof Map<?, ?> own) {
                RuleEntries.learnedKey(own).ifPresent(own::remove);
            }
        }
        section("model").forEach((key, value) -> {
            if (value instanceof Double number) {
                parameters.put(key.toString(), number);
            }
        });
        if (section("model").get("parameters") instanceof Map<?, ?> ofEquations) {
            ofEquations.forEach(
                    (key, value) -> Values.toNumber(value).ifPresent(number -> parameters.put(key.toString(), number)));
        }
        parameters.putAll(summary.parameters());
        parameters.values().removeIf(value -> !Double.isFinite(value));
    }

    private Map<?, ?> section(String name) {
        return rule.get(name) instanceof Map<?, ?> own ? own : Map.of();
    }

    /** Those that it has found, or else the periods of those that its model is given. */
    private List<String> seasons() {
        return section("model").get("seasons") instanceof List<?> given
                ? given.stream()
                        .map(season -> String.valueOf(season instanceof Map<?, ?> own ? own.get("period") : season))
                        .toList()
                : summary.seasons();
    }

    private Map<String, Double> noise() {
        Map<String, Double> noise = new LinkedHashMap<>(parameters);
        noise.keySet().removeIf(key -> !key.startsWith("noiseSd"));
        return noise;
    }

    public String json() {
        Map<String, Object> tree = new LinkedHashMap<>();
        tree.put("series", series.name());
        tree.put("rule", rule);
        tree.put("steps", summary.steps());
        summary.latest().ifPresent(time -> tree.put("latest", time.toString()));
        summary.cadence().ifPresent(gap -> tree.put("cadence", Durations.format(gap)));
        tree.put("seasons", seasons());
        tree.put("noise", noise());
        tree.put("parameters", parameters);
        tree.put("held", series.held());
        tree.put(
                "incidents",
                series.openIncidents().stream().map(SeriesReport::tree).toList());
        tree.put("bytes", bytes);
        return new String(Json.bytes(tree), UTF_8);
    }

    private static Map<String, Object> tree(Incident incident) {
        try {
            return Json.readNumericObject(IncidentJson.write(incident, false));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public String text() {
        List<String> lines = new ArrayList<>(List.of(Words.printable(series.name())));
        BiConsumer<String, String> line = (label, text) -> lines.add(
                String.format(Locale.ROOT, "  %-11s %s", label, Words.printable(text.isEmpty() ? "none" : text)));
        line.accept(
                "rule",
                section("model").get("type") + " under " + section("filter").get("type") + ", for "
                        + Words.quote(String.valueOf(rule.getOrDefault("group", rule.get("match"))))
                        + ("none".equals(rule.get("transform")) ? "" : ", on the " + rule.get("transform")));
        line.accept(
                "steps",
                summary.steps()
                        + summary.latest().map(time -> ", the last at " + time).orElse("")
                        + (series.held() == 0 ? "" : ", and " + series.held() + " ticks held"));
        line.accept(
                "cadence",
                summary.cadence()
                        .map(gap -> "a tick every " + Durations.format(gap))
                        .orElse("not known"));
        line.accept("seasons", String.join(", ", seasons()));
        line.accept("noise", noise().isEmpty() ? "as the parameters give it" : list(noise()));
        Map<String, Double> others = new LinkedHashMap<>(parameters);
        others.keySet().removeAll(noise().keySet());
        line.accept("parameters", list(others));
        line.accept(
                "incidents",
                series.openIncidents().stream().map(Incident::message).collect(Collectors.joining(" ")));
        line.accept("size", String.format(Locale.ROOT, "%,d bytes", bytes));
        return String.join("\n", lines);
    }

    private static String list(Map<String, Double> numbers) {
        return numbers.entrySet().stream()
                .map(each -> String.format(Locale.ROOT, "%s %.4g", each.getKey(), each.getValue()))
                .collect(Collectors.joining(", "));
    }
}
