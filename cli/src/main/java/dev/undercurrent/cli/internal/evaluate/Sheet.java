package dev.undercurrent.cli.internal.evaluate;

import dev.undercurrent.filters.internal.fit.backtest.Contest;
import dev.undercurrent.filters.internal.fit.backtest.Score;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * Scores that compare with each other: those of one value under rules that forecast the same numbers, and of the baselines.
 *
 * @param series empty for several series together
 * @param seriesCount how many series it stands for
 * @param season the steps in the last season, or 0 if there is none or it differs between the series
 */
record Sheet(Optional<String> series, int seriesCount, Subject subject, int season, List<Row> rows) {
    static final String LAST_VALUE = "last value";
    static final String LAST_SEASON = "last season";

    /**
     * What is scored. Sheets of different series with the same subject can be pooled.
     *
     * @param value the name of the value, if a tick has several
     * @param target what is forecast, such as "value" or "sum of log-return"
     * @param rules the names of the configurations that forecast it
     */
    record Subject(Optional<String> value, String target, List<String> rules) {}

    /** {@code relativeMae} is the mean absolute error over that of the last value. */
    record Row(int ahead, String forecaster, Score score, double relativeMae) {}

    /** From the contests of one value, in the order of their horizons. */
    static Sheet of(String series, Subject subject, int season, List<Contest> contests) {
        List<String> forecasters = Stream.concat(subject.rules.stream(), Stream.of(LAST_VALUE, LAST_SEASON))
                .toList();
        List<Row> rows = new ArrayList<>();
        for (Contest contest : contests) {
            List<Score> scores = contest.scores();
            double naive = scores.get(subject.rules.size()).mae();
            for (int k = 0; k < scores.size(); k++) {
                Score score = scores.get(k);
                rows.add(new Row(
                        contest.ahead(), forecasters.get(k), score, naive > 0 ? score.mae() / naive : Double.NaN));
            }
        }
        return new Sheet(Optional.of(series), 1, subject, season, rows);
    }

    /** Several series' sheets as one. The relative error is the mean of theirs, so that no series counts more for its units. */
    static Sheet pooled(List<Sheet> sheets) {
        Map<Integer, Map<String, List<Row>>> alike = new TreeMap<>();
        sheets.stream()
                .flatMap(sheet -> sheet.rows.stream())
                .forEach(row -> alike.computeIfAbsent(row.ahead, any -> new LinkedHashMap<>())
                        .computeIfAbsent(row.forecaster, any -> new ArrayList<>())
                        .add(row));
        List<Row> rows = new ArrayList<>();
        alike.forEach((ahead, byForecaster) -> byForecaster.forEach((forecaster, own) -> rows.add(new Row(
                ahead,
                forecaster,
                Score.pooled(own.stream().map(Row::score).toList()),
                own.stream()
                        .mapToDouble(Row::relativeMae)
                        .filter(Double::isFinite)
                        .average()
                        .orElse(Double.NaN)))));
        Sheet first = sheets.get(0);
        boolean oneSeason = sheets.stream().allMatch(sheet -> sheet.season == first.season);
        return new Sheet(Optional.empty(), sheets.size(), first.subject, oneSeason ? first.season : 0, rows);
    }

    /** What it is of, in words. */
    String title() {
        return series.orElse("All " + seriesCount + " series")
                + subject.value.map(name -> ", " + name).orElse("")
                + (subject.target.equals("value") ? "" : ": " + subject.target)
                + (season > 0 ? " (a season is " + season + " steps)" : "");
    }
}
