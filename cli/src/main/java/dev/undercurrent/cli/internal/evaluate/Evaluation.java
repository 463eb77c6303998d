package dev.undercurrent.cli.internal.evaluate;

import dev.undercurrent.filters.internal.filter.estimate.ForecastRequest;
import dev.undercurrent.filters.internal.fit.backtest.Backtest;
import dev.undercurrent.filters.internal.fit.backtest.Contest;
import dev.undercurrent.filters.internal.fit.backtest.SeasonLength;
import dev.undercurrent.filters.internal.fit.backtest.Timeline;
import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.filters.internal.series.History;
import dev.undercurrent.serdes.internal.text.InputException;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The backtests of all series of a file, as sheets of scores. */
public final class Evaluation {
    /** A table or a page shows single series only if there are no more than this, and otherwise all of them together. */
    static final int MAX_SERIES_SHOWN = 6;
    /** About as many forecasts as a chart can tell apart. */
    private static final int CASES_PLOTTED = 500;

    /** The last forecasts of a sheet's furthest horizon. */
    record Trace(Timeline timeline, Contest contest) {}

    private final PlanOptions options;
    private final Start start;
    private final ZoneId zone;
    private final Function<String, List<String>> valueNames;
    private final List<Sheet> sheets = new ArrayList<>();
    private final IdentityHashMap<Sheet, Trace> traces = new IdentityHashMap<>();
    private final List<String> unscored = new ArrayList<>();
    private int seriesSeen;

    /** {@code valueNames} gives the names of a series' values, if they are known. */
    public Evaluation(PlanOptions options, Start start, ZoneId zone, Function<String, List<String>> valueNames) {
        this.start = start;
        this.options = options;
        this.zone = zone;
        this.valueNames = valueNames;
    }

    /** Scores a series, given its history under each configuration that has a rule for it. {@code stepped} hears of each step. */
    public void add(String series, Map<String, History> histories, Runnable stepped) {
        int casesKept = seriesSeen++ < MAX_SERIES_SHOWN ? CASES_PLOTTED : 0;
        int before = sheets.size();
        List<ForecastRequest> requests = histories.values().stream()
                .map(history -> history.rule().forecast())
                .toList();
        for (Backtest backtest : Backtest.grouping(histories)) {
            options.plan(start, backtest.actuals().timeline(), zone, requests, casesKept)
                    .ifPresent(plan -> addSheets(series, backtest, plan, backtest.run(plan, stepped)));
        }
        if (sheets.size() == before) {
            unscored.add(series);
        }
    }

    private void addSheets(String series, Backtest backtest, Backtest.Plan plan, List<Contest> contests) {
        int width = contests.size() / plan.horizons().size();
        Map<Integer, List<Contest>> byValue = contests.stream()
                .filter(contest -> contest.scores().get(0).count() > 0)
                .collect(Collectors.groupingBy(Contest::component, TreeMap::new, Collectors.toList()));
        byValue.forEach((c, own) -> {
            List<String> names = valueNames.apply(series);
            Optional<String> value = Optional.of(names.size() == width ? names.get(c) : String.valueOf(c))
                    .filter(any -> width > 1);
            Sheet.Subject subject = new Sheet.Subject(value, backtest.actuals().label(), backtest.names());
            Sheet sheet = Sheet.of(
                    series, subject, plan.season().map(SeasonLength::steps).orElse(0), own);
            sheets.add(sheet);
            if (plan.casesKept() > 0) {
                traces.put(sheet, new Trace(backtest.actuals().timeline(), own.get(own.size() - 1)));
            }
        });
    }

    /** Throws if no forecast could be scored. */
    public void requireScores(String file) {
        if (sheets.isEmpty()) {
            throw new InputException(file + ": no forecast could be scored. With " + start.option()
                    + ", a series needs more ticks than the horizon both before the start and after it");
        }
    }

    /** Every series' sheets, and then those of all together if there are several. */
    List<Sheet> all() {
        return Stream.concat(sheets.stream(), pooled().stream()).toList();
    }

    /** Those that a person can take in. */
    List<Sheet> shown() {
        List<Sheet> pooled = pooled();
        Set<Sheet.Subject> covered = pooled.stream().map(Sheet::subject).collect(Collectors.toSet());
        return Stream.concat(
                        sheets.stream()
                                .filter(sheet -> seriesSeen <= MAX_SERIES_SHOWN || !covered.contains(sheet.subject())),
                        pooled.stream())
                .toList();
    }

    private List<Sheet> pooled() {
        return sheets.stream()
                .collect(Collectors.groupingBy(Sheet::subject, LinkedHashMap::new, Collectors.toList()))
                .values()
                .stream()
                .filter(alike -> alike.size() > 1)
                .map(Sheet::pooled)
                .toList();
    }

    Optional<Trace> trace(Sheet sheet) {
        return Optional.ofNullable(traces.get(sheet));
    }

    /** The distinct sets of configurations that were compared with each other. */
    List<List<String>> groups() {
        return sheets.stream().map(sheet -> sheet.subject().rules()).distinct().toList();
    }

    /** What a reader of the scores must know, in whole sentences. */
    public List<String> notes() {
        List<String> notes = new ArrayList<>();
        if (groups().size() > 1) {
            notes.add(
                    "The configurations forecast different numbers, because of their transforms, sums, matches or rejected rows. Scores compare only within "
                            + groups().stream()
                                    .map(group -> "[" + String.join(", ", group) + "]")
                                    .collect(Collectors.joining(" and within "))
                            + ".");
        }
        if (!unscored.isEmpty()) {
            notes.add("Too short to score with " + start.option() + ": " + Words.some(unscored) + ".");
        }
        long seasonless = sheets.stream()
                .filter(sheet -> sheet.season() == 0)
                .map(Sheet::series)
                .distinct()
                .count();
        if (seasonless > 0) {
            notes.add("The last season is left out" + (seriesSeen > 1 ? " for " + seasonless + " series" : "")
                    + ", as no whole season is known before the start: set --season, or a later --from.");
        }
        return notes;
    }
}
