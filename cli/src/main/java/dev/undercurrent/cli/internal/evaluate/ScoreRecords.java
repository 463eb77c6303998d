package dev.undercurrent.cli.internal.evaluate;

import dev.undercurrent.filters.internal.filter.estimate.ForecastRequest;
import dev.undercurrent.filters.internal.fit.backtest.Breaches;
import dev.undercurrent.filters.internal.fit.backtest.Score;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Scores for a program to read: a record for each series, value, horizon and forecaster. */
public final class ScoreRecords {
    private static final List<String> COLUMNS = List.of(
            "series",
            "value",
            "target",
            "group",
            "season",
            "ahead",
            "forecaster",
            "forecasts",
            "mae",
            "rmse",
            "relativeMae",
            "coverage",
            "intervalScore",
            "logScore");
    private static final String QUANTILES = "quantiles";

    private ScoreRecords() {}

    public static Records of(Evaluation evaluation) {
        return new Records(COLUMNS, records(evaluation));
    }

    private static List<Map<String, Object>> records(Evaluation evaluation) {
        List<List<String>> groups = evaluation.groups();
        return evaluation.all().stream()
                .flatMap(sheet -> sheet.rows().stream()
                        .map(row -> record(sheet, groups.indexOf(sheet.subject().rules()) + 1, row)))
                .toList();
    }

    private static Map<String, Object> record(Sheet sheet, int group, Sheet.Row row) {
        Map<String, Object> record = new LinkedHashMap<>();
        sheet.series().ifPresent(name -> record.put("series", name));
        sheet.subject().value().ifPresent(name -> record.put("value", name));
        record.put("target", sheet.subject().target());
        record.put("group", group);
        if (sheet.season() > 0) {
            record.put("season", sheet.season());
        }
        record.putAll(figures(row));
        return record;
    }

    /** The fields of a row itself. A figure that is unknown is left out. */
    static Map<String, Object> figures(Sheet.Row row) {
        Score score = row.score();
        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put("ahead", row.ahead());
        fields.put("forecaster", row.forecaster());
        fields.put("forecasts", score.count());
        fields.put("mae", score.mae());
        fields.put("rmse", score.rmse());
        fields.put("relativeMae", row.relativeMae());
        fields.put("coverage", score.coverage());
        fields.put("intervalScore", score.intervalScore());
        fields.put("logScore", score.logScore());
        fields.values().removeIf(value -> value instanceof Double number && !Double.isFinite(number));
        Map<String, Object> quantiles = new LinkedHashMap<>();
        score.breaches().forEach((p, breaches) -> quantiles.put(ForecastRequest.name(p), fields(breaches)));
        if (!quantiles.isEmpty()) {
            fields.put(QUANTILES, quantiles);
        }
        return fields;
    }

    private static Map<String, Object> fields(Breaches breaches) {
        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put("breaches", breaches.count());
        fields.put("share", breaches.share());
        if (breaches.tested() > 0) {
            fields.put("tested", breaches.tested());
            fields.put("testedBreaches", breaches.testedBreaches());
            fields.put("kupiecP", breaches.kupiec());
        }
        return fields;
    }
}
