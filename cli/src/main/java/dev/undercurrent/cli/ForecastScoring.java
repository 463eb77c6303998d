package dev.undercurrent.cli;

import dev.undercurrent.cli.internal.Terminal;
import dev.undercurrent.cli.internal.evaluate.Evaluation;
import dev.undercurrent.cli.internal.evaluate.PlanOptions;
import dev.undercurrent.cli.internal.evaluate.ScoreFormat;
import dev.undercurrent.cli.internal.evaluate.ScorePlot;
import dev.undercurrent.cli.internal.evaluate.ScoreRecords;
import dev.undercurrent.cli.internal.evaluate.ScoreTable;
import dev.undercurrent.cli.internal.evaluate.Start;
import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.filters.internal.model.Capability;
import dev.undercurrent.filters.internal.series.CompiledRule;
import dev.undercurrent.filters.internal.series.History;
import dev.undercurrent.serdes.internal.config.Configuration;
import dev.undercurrent.serdes.internal.text.InputException;
import java.nio.file.Path;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The job of {@code evaluate} that scores forecasts. */
record ForecastScoring(FileOptions file, PlanOptions plan, Start start, Terminal terminal) {
    void run(List<Candidate> candidates, ScoreFormat format, @Nullable Path plot) {
        Map<String, Map<String, History>> bySeries = new LinkedHashMap<>();
        for (Candidate candidate : candidates) {
            for (History history : read(candidate)) {
                bySeries.computeIfAbsent(history.name(), any -> new LinkedHashMap<>())
                        .put(candidate.name(), history);
            }
        }
        Configuration first = candidates.get(0).configuration();
        Evaluation evaluation = new Evaluation(plan, start, first.input().zone(), first::valueNames);
        long total = bySeries.values().stream()
                .flatMap(histories -> histories.values().stream())
                .mapToLong(history -> history.ticks().size())
                .sum();
        StepCounter counter = new StepCounter("Forecasting", total, terminal);
        bySeries.forEach((series, histories) -> evaluation.add(series, histories, counter::step));
        evaluation.requireScores(file.name());

        format.lines(() -> ScoreTable.lines(evaluation), () -> ScoreRecords.of(evaluation))
                .forEach(terminal::print);
        terminal.flush();
        evaluation.notes().forEach(note -> terminal.say(Words.printable(note)));
        if (plot != null) {
            ScorePlot.write(evaluation, file.name(), plot);
            terminal.say("The charts are in " + plot);
        }
    }

    private Collection<History> read(Candidate candidate) {
        List<CompiledRule> rules = candidate.compile(terminal);
        for (CompiledRule rule : rules) {
            rule.model().whyNot(Capability.GENERATIVE).ifPresent(why -> {
                throw new InputException(
                        candidate.name() + ": " + rule.parametric().type() + " cannot forecast: " + why);
            });
        }
        return Histories.read(file, candidate.configuration(), rules, candidate.state(terminal), terminal)
                .all();
    }
}
