package dev.undercurrent.cli.internal.evaluate;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.undercurrent.filters.internal.fit.backtest.Timeline;
import dev.undercurrent.serdes.internal.text.Json;
import dev.undercurrent.service.internal.page.Page;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Scores as a page of charts and tables, which {@code scores.js} draws. */
public final class ScorePlot {
    private ScorePlot() {}

    /** Writes the page for the scores of the file {@code source}. */
    public static void write(Evaluation evaluation, String source, Path file) {
        Map<String, Object> report = Map.of(
                "source", source,
                "notes",
                        Stream.concat(evaluation.notes().stream(), ScoreTable.legend(evaluation).stream())
                                .toList(),
                "sheets",
                        evaluation.shown().stream()
                                .map(sheet -> tree(sheet, evaluation.trace(sheet)))
                                .toList());
        Page.writeScores(new String(Json.bytes(report), UTF_8), file);
    }

    private static Map<String, Object> tree(Sheet sheet, Optional<Evaluation.Trace> trace) {
        Map<String, Object> tree = new LinkedHashMap<>();
        tree.put("title", sheet.title());
        tree.put("pooled", sheet.series().isEmpty());
        tree.put("rules", sheet.subject().rules());
        tree.put("rows", sheet.rows().stream().map(ScoreRecords::figures).toList());
        tree.put("tables", ScoreTable.tables(sheet));
        trace.ifPresent(own -> tree.put("trace", tree(own)));
        return tree;
    }

    private static Map<String, Object> tree(Evaluation.Trace trace) {
        Timeline timeline = trace.timeline();
        List<?> cases = trace.contest().latest().stream()
                .map(each -> List.of(
                        timeline.isTimed()
                                ? (double) timeline.time(each.target()).toEpochMilli() / 1000
                                : each.target(),
                        each.outcome(),
                        each.claims().stream()
                                .map(claim -> List.of(claim.point(), claim.lower(), claim.upper()))
                                .toList()))
                .toList();
        return Map.of("ahead", trace.contest().ahead(), "timed", timeline.isTimed(), "cases", cases);
    }
}
