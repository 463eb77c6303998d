package dev.undercurrent.cli.internal.evaluate;

import dev.undercurrent.filters.internal.filter.estimate.ForecastRequest;
import dev.undercurrent.filters.internal.fit.backtest.Score;
import dev.undercurrent.filters.internal.io.text.Words;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;

/** Scores as tables for a person to read. */
public final class ScoreTable {
    private static final MathContext DIGITS = new MathContext(4);
    /** Beyond this many digits before or after the point, a number is shorter with an exponent. */
    private static final int PLAIN_DIGITS = 9;
    /** The column of forecasters' names, which alone is set to the left. */
    private static final int NAMES = 1;

    private ScoreTable() {}

    /** The lines of the tables, and what their columns mean. */
    public static List<String> lines(Evaluation evaluation) {
        List<String> lines = new ArrayList<>();
        List<Sheet> sheets = evaluation.shown();
        for (Sheet sheet : sheets) {
            lines.add(Words.printable(sheet.title()));
            tables(sheet).forEach(table -> {
                lines.addAll(TextTable.aligned(table, NAMES));
                lines.add("");
            });
        }
        lines.addAll(legend(evaluation));
        return lines;
    }

    static List<String> legend(Evaluation evaluation) {
        List<Sheet> sheets = evaluation.shown();
        List<String> lines = new ArrayList<>(List.of(
                "Relative is the MAE over the last value's. Coverage is of the 95% interval.",
                "A lower interval score is better, and a higher log score."));
        if (sheets.stream()
                .anyMatch(sheet -> tables(sheet).size() > 1 && sheet.series().isPresent())) {
            lines.add(
                    "Kupiec's test takes only forecasts that do not overlap. A p under 0.05 speaks against the quantile.");
        }
        if (sheets.stream().anyMatch(sheet -> sheet.series().isEmpty())) {
            lines.add(
                    "Over several series, relative is the mean of theirs, and the other errors lean to those with large values.");
        }
        if (sheets.size() < evaluation.all().size()) {
            lines.add("Each single series is in --format csv and json.");
        }
        return lines;
    }

    /** The cells of the scores and of any breaches, each with a first row of headings. */
    static List<List<List<String>>> tables(Sheet sheet) {
        List<List<String>> scores = new ArrayList<>();
        List<List<String>> breaches = new ArrayList<>();
        scores.add(List.of(
                "ahead",
                "forecaster",
                "forecasts",
                "MAE",
                "RMSE",
                "relative",
                "coverage",
                "interval score",
                "log score"));
        breaches.add(
                List.of("ahead", "forecaster", "quantile", "breaches", "share", "expected", "tested", "Kupiec's p"));
        for (Sheet.Row row : sheet.rows()) {
            Score score = row.score();
            String ahead = String.valueOf(row.ahead());
            String name = Words.printable(row.forecaster());
            scores.add(List.of(
                    ahead,
                    name,
                    String.valueOf(score.count()),
                    rounded(score.mae()),
                    rounded(score.rmse()),
                    TextTable.fixed("%.3f", row.relativeMae()),
                    TextTable.fixed("%.1f%%", 100 * score.coverage()),
                    rounded(score.intervalScore()),
                    TextTable.fixed("%.3f", score.logScore())));
            score.breaches()
                    .forEach((p, own) -> breaches.add(List.of(
                            ahead,
                            name,
                            ForecastRequest.name(p),
                            String.valueOf(own.count()),
                            TextTable.fixed("%.2f%%", 100 * own.share()),
                            TextTable.fixed("%.2f%%", 100 * own.expected()),
                            own.tested() == 0 ? "-" : own.testedBreaches() + " of " + own.tested(),
                            TextTable.fixed("%.3f", own.kupiec()))));
        }
        return breaches.size() > 1 ? List.of(scores, breaches) : List.of(scores);
    }

    private static String rounded(double value) {
        if (!Double.isFinite(value)) {
            return "-";
        }
        BigDecimal rounded = new BigDecimal(value, DIGITS);
        return Math.abs(rounded.scale()) > PLAIN_DIGITS ? rounded.toString() : rounded.toPlainString();
    }
}
