package dev.undercurrent.service.internal.page;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.undercurrent.filters.Estimate;
import dev.undercurrent.filters.Marginal;
import dev.undercurrent.filters.Status;
import dev.undercurrent.serdes.internal.config.Rules;
import dev.undercurrent.serdes.internal.output.EstimateJson;
import dev.undercurrent.serdes.internal.text.Json;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;

/** Gathers estimates for a page of charts, in bounded memory: the first series, thinned evenly when they grow long. */
public final class PlotReport {
    private static final int MAX_SERIES = 100;
    private static final int MAX_POINTS = 20_000;

    private static final class Point {
        final Estimate estimate;
        List<Double> hindsight = List.of();

        Point(Estimate estimate) {
            this.estimate = estimate;
        }
    }

    private final Map<String, NavigableMap<Long, Point>> series = new LinkedHashMap<>();
    private final Map<String, Estimate> last = new HashMap<>();
    private boolean seriesLeftOut;
    private long stride = 1;
    private int points;

    public void add(Estimate estimate) {
        if (series.size() == MAX_SERIES && !series.containsKey(estimate.series())) {
            seriesLeftOut = true;
            return;
        }
        NavigableMap<Long, Point> kept = series.computeIfAbsent(estimate.series(), name -> new TreeMap<>());
        last.put(estimate.series(), estimate);
        estimate.smoothed()
                .filter(smoothed -> kept.containsKey(smoothed.step()))
                .ifPresent(smoothed -> Objects.requireNonNull(kept.get(smoothed.step())).hindsight =
                        smoothed.state().values().stream().map(Marginal::mean).toList());
        if (keeps(estimate)) {
            kept.put(estimate.step(), new Point(estimate));
            points++;
        }
        while (points > MAX_POINTS) {
            stride *= 2;
            series.values().forEach(each -> each.values().removeIf(point -> !keeps(point.estimate)));
            points = series.values().stream().mapToInt(Map::size).sum();
        }
    }

    /** Outliers and events are what a reader looks for, so they are thinned far less. */
    private boolean keeps(Estimate estimate) {
        long favour = !estimate.events().isEmpty() ? 4096 : estimate.status() == Status.OUTLIER ? 64 : 1;
        return estimate.step() % Math.max(1, stride / favour) == 0;
    }

    public void write(Path file, String source, Rules rules) {
        String note = source
                + (stride > 1 ? ", one tick in " + stride : "")
                + (seriesLeftOut ? ", the first " + MAX_SERIES + " series" : "");
        last.forEach((name, estimate) ->
                Objects.requireNonNull(series.get(name)).putIfAbsent(estimate.step(), new Point(estimate)));
        List<Object> all = new ArrayList<>();
        series.forEach((name, kept) -> {
            List<?> estimates = kept.values().stream().map(PlotReport::tree).toList();
            all.add(Map.of("name", name, "transform", rules.transformOf(name), "estimates", estimates));
        });
        String json = new String(Json.bytes(Map.of("note", note, "series", all)), UTF_8);
        Page.write(Page.withReport(json), file);
    }

    /** The fields that the charts use. */
    private static Map<String, Object> tree(Point point) {
        try {
            Map<String, Object> tree = Json.readNumericObject(EstimateJson.write(point.estimate));
            tree.keySet()
                    .retainAll(Set.of(
                            "step",
                            "time",
                            "status",
                            "lostTrack",
                            "observed",
                            "state",
                            "ess",
                            "logLikelihood",
                            "regimes",
                            "parameters",
                            "posterior",
                            "expected",
                            "surprise",
                            "events"));
            tree.put("hindsight", point.hindsight);
            return tree;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
