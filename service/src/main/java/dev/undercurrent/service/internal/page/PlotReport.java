package dev.undercurrent.service.internal.page;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.undercurrent.filters.Estimate;
import dev.undercurrent.filters.ForecastStep;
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
    private static final int MAX_FORECAST_POINTS = 2000;

    private static final class Point {
        final Estimate estimate;
        List<Double> hindsight = List.of();

        Point(Estimate estimate) {
            this.estimate = estimate;
        }
    }

    private final Map<String, NavigableMap<Long, Point>> series = new LinkedHashMap<>();
    private final Map<String, Estimate> last = new HashMap<>();
    private final Map<String, List<?>> forecasts = new HashMap<>();
    private final long latest;
    private boolean seriesLeftOut;
    private long stride = 1;
    private int points;

    /** A report of all the steps of its series. */
    public PlotReport() {
        this(Long.MAX_VALUE);
    }

    private PlotReport(long latest) {
        this.latest = latest;
    }

    /** A report of only so many of each series' latest steps. */
    public static PlotReport ofLatest(long steps) {
        return new PlotReport(steps);
    }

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
        while (!kept.isEmpty() && estimate.step() - kept.firstKey() >= latest) {
            kept.pollFirstEntry();
            points--;
        }
        while (points > MAX_POINTS) {
            stride *= 2;
            series.values().forEach(each -> each.values().removeIf(point -> !keeps(point.estimate)));
            points = series.values().stream().mapToInt(Map::size).sum();
        }
    }

    /** Adds the path that follows a series' last estimate, if the report has the series. A long one is thinned evenly. */
    public void addForecast(String name, List<ForecastStep> path) {
        Estimate from = last.get(name);
        int every = 1 + path.size() / MAX_FORECAST_POINTS;
        if (from != null) {
            forecasts.put(
                    name,
                    path.stream()
                            .filter(step -> (step.ahead() - 1) % every == 0)
                            .map(step -> tree(from.step(), step))
                            .toList());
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
            all.add(Map.of(
                    "name",
                    name,
                    "transform",
                    rules.transformOf(name),
                    "estimates",
                    estimates,
                    "forecast",
                    forecasts.getOrDefault(name, List.of())));
        });
        String json = new String(Json.bytes(Map.of("note", note, "series", all)), UTF_8);
        Page.write(Page.withReport(json), file);
    }

    /** A step of a path, as a row that follows those of the estimates. */
    private static Map<String, Object> tree(long from, ForecastStep step) {
        Map<String, Object> state = new LinkedHashMap<>();
        step.state().forEach((name, marginal) -> state.put(name, band(marginal)));
        Map<String, Object> tree = new LinkedHashMap<>();
        tree.put("step", from + step.ahead());
        step.time().ifPresent(time -> tree.put("time", time.toString()));
        tree.put(
                "future",
                Map.of(
                        "state",
                        state,
                        "observed",
                        step.values().stream()
                                .map(value -> band(value.marginal()))
                                .toList()));
        return tree;
    }

    private static Map<String, Double> band(Marginal marginal) {
        return Double.isFinite(marginal.lower() + marginal.upper())
                ? Map.of("mean", marginal.mean(), "lower", marginal.lower(), "upper", marginal.upper())
                : Map.of();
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
                            "muted",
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
