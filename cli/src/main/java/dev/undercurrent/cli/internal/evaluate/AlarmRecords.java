package dev.undercurrent.cli.internal.evaluate;

import dev.undercurrent.filters.internal.fit.backtest.incidents.AlarmScore;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The scores of incidents for a program to read: a record for each series and detector. A figure that is unknown is left out. */
public final class AlarmRecords {
    private static final List<String> COLUMNS =
            List.of("series", "detector", "sensitivity", "threshold", "configured", "recommended");

    private AlarmRecords() {}

    public static Records of(IncidentEvaluation evaluation) {
        Detector recommended = evaluation.advice().choice();
        Set<String> columns = new LinkedHashSet<>(COLUMNS);
        List<Map<String, Object>> records = new ArrayList<>();
        for (AlarmSheet sheet : evaluation.sheets()) {
            sheet.scores().forEach((detector, score) -> {
                Map<String, Object> record = new LinkedHashMap<>();
                sheet.series().ifPresent(name -> record.put("series", name));
                record.put("detector", detector.name());
                record.put(detector.isBaseline() ? "threshold" : "sensitivity", detector.setting());
                record.put("configured", detector.role() == Detector.Role.CONFIGURED);
                record.put("recommended", detector.equals(recommended));
                addPages(score, record);
                if (evaluation.hasLabels()) {
                    addMatches(score, record);
                }
                columns.addAll(record.keySet());
                record.values().removeIf(value -> value instanceof Double number && !Double.isFinite(number));
                records.add(record);
            });
        }
        return new Records(List.copyOf(columns), records);
    }

    private static void addPages(AlarmScore score, Map<String, Object> record) {
        record.put("ticks", score.time().ticks());
        record.put("weeks", score.time().weeks());
        addCountAndRates("pages", score.pages(), score, record);
        record.put("shareInIncident", score.shareInIncident());
    }

    private static void addMatches(AlarmScore score, Map<String, Object> record) {
        record.put("found", score.found());
        record.put("missed", score.missed());
        addCountAndRates("falseAlarms", score.falseAlarms(), score, record);
        record.put("medianDelaySeconds", score.medianDelay(AlarmScore.Delay::seconds));
        record.put("worstDelaySeconds", score.worstDelay(AlarmScore.Delay::seconds));
        record.put("medianDelayTicks", score.medianDelay(AlarmScore.Delay::ticks));
        record.put("worstDelayTicks", score.worstDelay(AlarmScore.Delay::ticks));
        record.put("precision", score.precision());
        record.put("recall", score.recall());
        record.put("f1", score.f1());
    }

    private static void addCountAndRates(String name, int count, AlarmScore score, Map<String, Object> record) {
        record.put(name, count);
        record.put(name + "PerWeek", count / score.time().weeks());
        record.put(name + "PerSeriesWeek", count / score.time().seriesWeeks());
        record.put(name + "Per1000Ticks", AlarmSheet.perThousandTicks(count, score));
    }
}
