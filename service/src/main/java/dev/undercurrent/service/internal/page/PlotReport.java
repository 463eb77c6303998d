package dev.undercurrent.service.internal.page;

import dev.undercurrent.filters.Estimate;
import dev.undercurrent.filters.ForecastStep;
import dev.undercurrent.filters.Incident;
import dev.undercurrent.filters.Rejection;
import dev.undercurrent.topology.internal.metrics.RecentRejections;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** Gathers estimates for a page of charts, in bounded memory. It keeps the series that most need a look, and thins those that grow long. */
public final class PlotReport {
    /** The series in the page, and those that are followed until it is known which they are. */
    private static final int MAX_SHOWN = 100;

    private static final int MAX_FOLLOWED = 250;

    /** The points in the page. Up to three times as many are held before it is written. */
    private static final int MAX_POINTS = 20_000;

    private static final int MAX_REJECTED_ROWS = 10;

    /** A forecast that nobody has sized is a fifth as long as its chart, within these numbers of steps. */
    private static final int SHORTEST_FORECAST = 5;

    private static final int LONGEST_FORECAST = 500;

    private final Map<String, ReportedSeries> series = new LinkedHashMap<>();
    private final Set<String> leftOut = new HashSet<>();
    private final Map<Rejection.Reason, Long> rejected = new EnumMap<>(Rejection.Reason.class);
    private final Map<Rejection.Reason, List<String>> rejectedRows = new EnumMap<>(Rejection.Reason.class);
    private final long latest;
    private long points;
    private long openIncidents;
    private boolean listsIncidents = true;

    /** No followed series needs a look less than this, so a newcomer must need one more. */
    private ReportedSeries.Need least = new ReportedSeries.Need(0, 0);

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
        ReportedSeries own = series.get(estimate.series());
        if (own == null) {
            if (series.size() == MAX_FOLLOWED && !makeRoomFor(ReportedSeries.Need.of(estimate))) {
                leftOut.add(estimate.series());
                return;
            }
            own = new ReportedSeries(leftOut.remove(estimate.series()));
            series.put(estimate.series(), own);
        }
        own.add(estimate);
        if (++points > 3L * MAX_POINTS) {
            thin(series.values(), 2 * MAX_POINTS);
        }
    }

    /** Only a series with an event takes the place of another, so that mere surprises do not cost the others their histories. */
    private boolean makeRoomFor(ReportedSeries.Need need) {
        if (need.trouble() <= least.trouble()) {
            return false;
        }
        Map.Entry<String, ReportedSeries> calmest = Collections.min(
                series.entrySet(), Comparator.comparing(each -> each.getValue().need()));
        least = calmest.getValue().need();
        if (need.trouble() > least.trouble()) {
            series.remove(calmest.getKey());
            leftOut.add(calmest.getKey());
        }
        return series.size() < MAX_FOLLOWED;
    }

    /** Shares some points out evenly. What a short series does not need goes to the longer ones. */
    private void thin(Collection<ReportedSeries> some, int budget) {
        some.forEach(each -> each.keepLatest(latest));
        List<ReportedSeries> shortestFirst = some.stream()
                .sorted(Comparator.comparingInt(each -> each.rows().size()))
                .toList();
        int left = budget;
        for (int done = 0; done < shortestFirst.size(); done++) {
            Thinned<?> rows = shortestFirst.get(done).rows();
            rows.thinTo(left / (shortestFirst.size() - done));
            left -= rows.size();
        }
        points = (long) budget - left;
    }

    /** Takes an incident's opening or closing. */
    public void add(Incident incident) {
        openIncidents += incident.open() ? 1 : -1;
        Optional.ofNullable(series.get(incident.series())).ifPresent(own -> own.add(incident));
    }

    /** Takes a row that was rejected. {@code row} says which it is, and why. */
    public void addRejected(Rejection.Reason reason, String row) {
        if (rejected.merge(reason, 1L, Long::sum) <= MAX_REJECTED_ROWS) {
            rejectedRows.computeIfAbsent(reason, any -> new ArrayList<>()).add(row);
        }
    }

    /** The series that the page will have, once all estimates have been added, each with the steps of a forecast that suits its chart. */
    public Map<String, Integer> forecastSteps() {
        Map<String, Integer> steps = new LinkedHashMap<>();
        shown().forEach((name, own) ->
                steps.put(name, (int) Math.max(SHORTEST_FORECAST, Math.min(LONGEST_FORECAST, own.steps() / 5))));
        return steps;
    }

    /** Adds the path that follows a series' last estimate, if the report has the series. */
    public void addForecast(String name, List<ForecastStep> path) {
        Optional.ofNullable(series.get(name)).ifPresent(own -> own.setForecast(path));
    }

    /** The series that most need a look, in the order of their first rows. */
    private Map<String, ReportedSeries> shown() {
        Map<String, ReportedSeries> shown = new LinkedHashMap<>(series);
        shown.keySet()
                .retainAll(series.entrySet().stream()
                        .sorted(Comparator.comparing(each -> each.getValue().need(), Comparator.reverseOrder()))
                        .limit(MAX_SHOWN)
                        .map(Map.Entry::getKey)
                        .collect(Collectors.toSet()));
        return shown;
    }

    public void write(Path file, String source, SeriesAbout about) {
        Map<String, ReportedSeries> shown = shown();
        thin(shown.values(), MAX_POINTS);
        JsonText json = new JsonText()
                .tree("source", source)
                .tree("zone", about.zone())
                .tree("listsIncidents", listsIncidents)
                .tree("openIncidents", openIncidents)
                .tree("leftOut", leftOut.size() + series.size() - shown.size())
                .tree(
                        "rejections",
                        rejectedRows.entrySet().stream()
                                .map(each -> Overview.tree(new RecentRejections(
                                        each.getKey(),
                                        rejected.getOrDefault(each.getKey(), 0L),
                                        each.getValue(),
                                        List.of())))
                                .toList())
                .raw(
                        "series",
                        shown.entrySet().stream()
                                .map(each -> each.getValue().json(each.getKey(), about.of(each.getKey())))
                                .toList(),
                        MAX_SHOWN);
        Page.write(Page.withReport(json.toString()), file);
    }

    /** Says that it will be given no incidents, so that it does not claim that there were none. */
    public void withoutIncidents() {
        listsIncidents = false;
    }
}
