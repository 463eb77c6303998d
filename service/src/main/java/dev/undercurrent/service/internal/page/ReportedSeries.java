package dev.undercurrent.service.internal.page;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.undercurrent.filters.Estimate;
import dev.undercurrent.filters.Event;
import dev.undercurrent.filters.ForecastStep;
import dev.undercurrent.filters.Incident;
import dev.undercurrent.filters.Marginal;
import dev.undercurrent.serdes.internal.output.EstimateJson;
import dev.undercurrent.serdes.internal.output.EventJson;
import dev.undercurrent.serdes.internal.output.IncidentJson;
import dev.undercurrent.serdes.internal.text.Json;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** What a report keeps of one series. */
final class ReportedSeries {
    /** The most events, and incidents, that are listed. The latest are kept. */
    private static final int MOST_LISTED = 200;

    private static final int MAX_FORECAST_POINTS = 2000;

    private static final Set<String> CHARTED = Set.of(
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
            "incidents");

    /** How much a series needs a look: by its worst incident, and then by its greatest surprise. */
    record Need(int trouble, double surprise) implements Comparable<Need> {
        private static final int EVENT = 1;
        private static final int CRITICAL = 2;

        static Need of(Estimate estimate) {
            return new Need(
                    estimate.lostTrack() || !estimate.events().isEmpty() ? EVENT : 0,
                    estimate.surprise().orElse(0));
        }

        Need or(Need other) {
            return new Need(Math.max(trouble, other.trouble), Math.max(surprise, other.surprise));
        }

        @Override
        public int compareTo(Need other) {
            return trouble != other.trouble
                    ? Integer.compare(trouble, other.trouble)
                    : Double.compare(surprise, other.surprise);
        }
    }

    /** An estimate, and the means of its smoothed state, which come some steps later. */
    private static final class Row {
        final Estimate estimate;
        List<Double> hindsight = List.of();

        Row(Estimate estimate) {
            this.estimate = estimate;
        }
    }

    private final Thinned<Row> rows = new Thinned<>();
    private final Deque<String> events = new ArrayDeque<>();
    private final Map<String, Incident> incidents = new LinkedHashMap<>();

    /** Whether it was taken into the report only after it had had other ticks. */
    private final boolean late;

    private Need need = new Need(0, 0);
    private long eventCount;
    private long incidentCount;
    private List<?> forecast = List.of();

    ReportedSeries(boolean late) {
        this.late = late;
    }

    void add(Estimate estimate) {
        rows.add(estimate, new Row(estimate));
        need = need.or(Need.of(estimate));
        estimate.smoothed().ifPresent(smoothed -> {
            int index = rows.size() - 1;
            while (index > 0 && rows.points().get(index).step() > smoothed.step()) {
                index--;
            }
            if (rows.points().get(index).step() == smoothed.step()) {
                rows.points().get(index).item().hindsight =
                        smoothed.state().values().stream().map(Marginal::mean).toList();
            }
        });
        for (Event event : estimate.events()) {
            events.addFirst(new String(EventJson.write(event, Optional.of(estimate), false), UTF_8));
            if (++eventCount > MOST_LISTED) {
                events.removeLast();
            }
        }
    }

    void add(Incident incident) {
        incidentCount += incident.open() ? 1 : 0;
        incidents.put(incident.id(), incident);
        if (incidents.size() > MOST_LISTED) {
            incidents.remove(incidents.keySet().iterator().next());
        }
        need = need.or(new Need(incident.severity() == Incident.Severity.CRITICAL ? Need.CRITICAL : Need.EVENT, 0));
    }

    Need need() {
        return need;
    }

    Thinned<?> rows() {
        return rows;
    }

    private Estimate last() {
        return rows.points().get(rows.size() - 1).item().estimate;
    }

    /** The steps from its first point to its last. */
    long steps() {
        return last().step() - rows.points().get(0).step() + 1;
    }

    /** Drops all but so many of the latest steps. */
    void keepLatest(long steps) {
        rows.dropBefore(last().step() - steps + 1);
    }

    /** Sets the path that follows the last estimate. A long one is thinned evenly. */
    void setForecast(List<ForecastStep> path) {
        int every = 1 + path.size() / MAX_FORECAST_POINTS;
        forecast = path.stream()
                .filter(step -> (step.ahead() - 1) % every == 0)
                .map(step -> tree(last().step(), step))
                .toList();
    }

    String json(String name, Map<String, Object> about) {
        return new JsonText()
                .tree("name", name)
                .tree("about", about)
                .tree("stride", rows.stride())
                .tree("late", late)
                .tree("surprise", Math.min(need.surprise, Double.MAX_VALUE))
                .tree("troubled", need.trouble > 0)
                .tree(
                        "estimates",
                        rows.points().stream().map(point -> tree(point.item())).toList())
                .tree("forecast", forecast)
                .raw("events", List.copyOf(events), MOST_LISTED)
                .tree("eventCount", eventCount)
                .tree("incidentCount", incidentCount)
                .raw(
                        "incidents",
                        incidents.values().stream()
                                .map(incident -> new String(IncidentJson.write(incident, false), UTF_8))
                                .toList(),
                        MOST_LISTED)
                .toString();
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

    private static Map<String, Object> tree(Row row) {
        try {
            Map<String, Object> tree = Json.readNumericObject(EstimateJson.write(row.estimate));
            tree.keySet().retainAll(CHARTED);
            tree.put("hindsight", row.hindsight);
            return tree;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
