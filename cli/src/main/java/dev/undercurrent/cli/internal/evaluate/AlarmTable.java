package dev.undercurrent.cli.internal.evaluate;

import dev.undercurrent.filters.internal.fit.backtest.incidents.AlarmScore;
import dev.undercurrent.filters.internal.fit.backtest.incidents.ScoredTime;
import dev.undercurrent.filters.internal.fit.backtest.incidents.ZScoreRule;
import dev.undercurrent.filters.internal.io.settings.Durations;
import dev.undercurrent.filters.internal.io.text.Words;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;

/** The scores of incidents as tables for a person to read. */
public final class AlarmTable {
    /** A column with its heading. */
    private record Column(String heading, Function<AlarmScore, String> cell) {}

    private static final MathContext DIGITS = new MathContext(3);

    /** The units of a delay, from the largest, with their lengths in seconds. */
    private static final List<Map.Entry<String, Integer>> UNITS =
            List.of(Map.entry("d", 86_400), Map.entry("h", 3600), Map.entry("m", 60));

    private AlarmTable() {}

    /** The lines of the tables, and what their columns mean. */
    public static List<String> lines(IncidentEvaluation evaluation) {
        List<AlarmSheet> all = evaluation.sheets();
        AlarmSheet whole = all.get(all.size() - 1);
        List<AlarmSheet> shown = whole.seriesCount() > Evaluation.MAX_SERIES_SHOWN ? List.of(whole) : all;
        List<String> lines = new ArrayList<>();
        for (AlarmSheet sheet : shown) {
            lines.add(Words.printable(title(sheet)));
            lines.addAll(TextTable.aligned(table(sheet, evaluation.hasLabels()), 0));
            lines.add("");
        }
        lines.add("A page is an incident that opens. * marks a configuration as it stands.");
        lines.add("The z-score pages when a value is so many robust standard deviations from the median of the last "
                + ZScoreRule.WINDOW + ".");
        if (shown.stream().anyMatch(sheet -> !sheet.isTimed())) {
            lines.add("Without times, rates are per 1,000 ticks and delays are in ticks.");
        }
        if (whole.series().isEmpty() && whole.isTimed()) {
            lines.add(
                    "For all series, a rate is what they give together, and \"per series\" is what one gives on average.");
        }
        if (shown.size() < all.size()) {
            lines.add("Each single series is in --format csv and json.");
        }
        lines.add("");
        return lines;
    }

    private static String title(AlarmSheet sheet) {
        ScoredTime time = sheet.scores().values().iterator().next().time();
        return sheet.series().orElse("All " + sheet.seriesCount() + " series") + " (" + time.ticks() + " ticks scored"
                + (time.isTimed() ? ", over " + duration(time.weeks() * Durations.seconds(Durations.WEEK)) : "") + ")";
    }

    private static List<List<String>> table(AlarmSheet sheet, boolean labels) {
        List<Column> columns = labels ? withLabels(sheet) : withoutLabels(sheet);
        List<List<String>> table = new ArrayList<>();
        table.add(Stream.concat(
                        Stream.of("detector", "sensitivity"), columns.stream().map(Column::heading))
                .toList());
        sheet.scores()
                .forEach((detector, score) -> table.add(Stream.concat(
                                Stream.of(name(detector), sensitivity(detector)),
                                columns.stream().map(column -> column.cell.apply(score)))
                        .toList()));
        return table;
    }

    private static String name(Detector detector) {
        return detector.isBaseline()
                ? detector.name() + " > " + Words.number(detector.setting())
                : Words.printable(detector.name());
    }

    private static String sensitivity(Detector detector) {
        if (detector.isBaseline()) {
            return TextTable.UNKNOWN;
        }
        return (detector.role() == Detector.Role.CONFIGURED ? "* " : "")
                + (Double.isNaN(detector.setting()) ? "own" : Words.number(detector.setting()));
    }

    private static List<Column> withLabels(AlarmSheet sheet) {
        ToDoubleFunction<AlarmScore.Delay> unit = sheet.isTimed() ? AlarmScore.Delay::seconds : AlarmScore.Delay::ticks;
        DoubleFunction<String> delay = sheet.isTimed() ? AlarmTable::duration : AlarmTable::figure;
        List<Column> columns = new ArrayList<>();
        columns.add(new Column("pages", score -> String.valueOf(score.pages())));
        columns.add(new Column("found", score -> String.valueOf(score.found())));
        columns.add(new Column("missed", score -> String.valueOf(score.missed())));
        columns.addAll(countAndRates(sheet, "false", AlarmScore::falseAlarms));
        columns.add(new Column("median delay", score -> delay.apply(score.medianDelay(unit))));
        columns.add(new Column("worst", score -> delay.apply(score.worstDelay(unit))));
        columns.add(new Column("precision", score -> TextTable.fixed("%.2f", score.precision())));
        columns.add(new Column("recall", score -> TextTable.fixed("%.2f", score.recall())));
        columns.add(new Column("F1", score -> TextTable.fixed("%.2f", score.f1())));
        columns.add(inIncident());
        return columns;
    }

    private static List<Column> withoutLabels(AlarmSheet sheet) {
        List<Column> columns = countAndRates(sheet, "pages", AlarmScore::pages);
        columns.add(inIncident());
        return columns;
    }

    private static List<Column> countAndRates(AlarmSheet sheet, String heading, ToIntFunction<AlarmScore> count) {
        List<Column> columns = new ArrayList<>();
        columns.add(new Column(heading, score -> String.valueOf(count.applyAsInt(score))));
        columns.add(new Column(
                heading + (sheet.isTimed() ? "/week" : "/1000"),
                score -> figure(sheet.rate(count.applyAsInt(score), score))));
        if (sheet.series().isEmpty() && sheet.isTimed()) {
            columns.add(new Column(
                    "per series",
                    score -> figure(count.applyAsInt(score) / score.time().seriesWeeks())));
        }
        return columns;
    }

    private static Column inIncident() {
        return new Column("in incident", score -> TextTable.fixed("%.1f%%", 100 * score.shareInIncident()));
    }

    /** A number to three digits. */
    static String figure(double value) {
        return Double.isFinite(value)
                ? new BigDecimal(value, DIGITS).stripTrailingZeros().toPlainString()
                : TextTable.UNKNOWN;
    }

    /** Seconds in the largest unit that they fill. */
    private static String duration(double seconds) {
        return UNITS.stream()
                .filter(unit -> seconds >= unit.getValue())
                .findFirst()
                .map(unit -> figure(seconds / unit.getValue()) + unit.getKey())
                .orElse(figure(seconds) + (seconds > 0 ? "s" : ""));
    }
}
