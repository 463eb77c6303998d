package dev.undercurrent.cli;

import dev.undercurrent.cli.internal.Terminal;
import dev.undercurrent.cli.internal.evaluate.Evaluation;
import dev.undercurrent.cli.internal.evaluate.PlanOptions;
import dev.undercurrent.cli.internal.evaluate.ScorePlot;
import dev.undercurrent.cli.internal.evaluate.ScoreRecords;
import dev.undercurrent.cli.internal.evaluate.ScoreTable;
import dev.undercurrent.filters.internal.filter.BuildOptions;
import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.filters.internal.model.Capability;
import dev.undercurrent.filters.internal.series.CompiledRule;
import dev.undercurrent.filters.internal.series.History;
import dev.undercurrent.filters.internal.series.rule.RuleCompiler;
import dev.undercurrent.serdes.internal.config.Configuration;
import dev.undercurrent.serdes.internal.config.InputMapping;
import dev.undercurrent.serdes.internal.text.InputException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        header = "Score forecasts on a file, beside the last value and the last season.",
        description =
                "Each configuration takes the ticks one by one, and forecasts before it sees the next. Prints, by horizon, the error, the 95%% interval's coverage and score, the log score, and the breaches of any quantiles.",
        footer = {
            "",
            "Examples:",
            "  undercurrent evaluate load.csv --horizons 1,24,168 --plot scores.html",
            "  undercurrent evaluate -c risk.yaml -c plain.yaml --from 2020-01-01 prices.csv"
        })
final class EvaluateCommand implements Subcommand {
    enum Format {
        TABLE,
        JSON,
        CSV
    }

    /** A configuration to score, and where it came from. */
    private record Candidate(ConfigOptions options, Configuration configuration) {}

    @Option(
            names = {"-c", "--config"},
            paramLabel = "FILE",
            description = "A configuration (YAML) to score. Repeat it to compare several. Default: auto-level.")
    List<Path> configs = new ArrayList<>();

    @Option(
            names = "--model",
            paramLabel = "TYPE",
            description =
                    "A model to score as well, on the first configuration's input: a name, or a mapping in braces. Repeat it for several.")
    List<String> models = new ArrayList<>();

    @Option(names = "--transform", paramLabel = "NAME", description = "The transform of each --model.")
    @Nullable
    String transform;

    @Mixin
    InputOptions input;

    @Mixin
    FileOptions file;

    @Mixin
    PlanOptions plan;

    @Option(names = "--format", paramLabel = "FORMAT", description = "table (the default), json (JSON Lines) or csv.")
    Format format = Format.TABLE;

    @Option(
            names = "--plot",
            paramLabel = "HTML",
            description = "Also write charts of the scores, as one file that needs no network.")
    @Nullable
    Path plot;

    @Override
    public void run(Terminal terminal) {
        plan.check();
        OutputOptions.requireWritable(plot);
        Map<String, Candidate> candidates = candidates();
        if (candidates.size() > 1
                && file.path()
                        .filter(path -> Files.isRegularFile(path) || !Files.exists(path))
                        .isEmpty()) {
            throw new InputException(
                    file.name() + " can be read only once, and each configuration reads it: save it as a file");
        }
        for (Candidate candidate : candidates.values()) {
            new FileRoles(candidate.options, candidate.configuration, terminal)
                    .reading(file)
                    .writing("--plot", plot)
                    .requireDistinct();
        }
        Map<String, Map<String, History>> bySeries = new LinkedHashMap<>();
        candidates.forEach((name, candidate) -> read(name, candidate.configuration, terminal)
                .forEach(history -> bySeries.computeIfAbsent(history.name(), any -> new LinkedHashMap<>())
                        .put(name, history)));

        InputMapping mapping =
                candidates.values().iterator().next().configuration.input();
        Evaluation evaluation =
                new Evaluation(plan, mapping.zone(), mapping.names().value());
        long total = bySeries.values().stream()
                .flatMap(histories -> histories.values().stream())
                .mapToLong(history -> history.ticks().size())
                .sum();
        long[] done = {0};
        bySeries.forEach((series, histories) ->
                evaluation.add(series, histories, () -> terminal.report("Forecasting", ++done[0], total)));
        evaluation.requireScores(file.name());
        write(evaluation, terminal);
    }

    /** By the name that each has in the scores. */
    private Map<String, Candidate> candidates() {
        Map<String, Candidate> candidates = new LinkedHashMap<>();
        for (Path config : configs) {
            // Beside a model, a file with no rules only says how to read the input.
            if (models.isEmpty() || !Configuration.read(config).entries().isEmpty()) {
                add(config.toString(), config, null, candidates);
            }
        }
        for (String model : configs.isEmpty() && models.isEmpty() ? List.of("auto-level") : models) {
            add(model, configs.isEmpty() ? null : configs.get(0), model, candidates);
        }
        return candidates;
    }

    private void add(String name, @Nullable Path config, @Nullable String model, Map<String, Candidate> candidates) {
        ConfigOptions options = new ConfigOptions();
        options.file = config;
        options.model = model;
        options.transform = model != null || models.isEmpty() ? transform : null;
        options.input = input;
        if (candidates.put(name, new Candidate(options, options.read())) != null) {
            throw new InputException(Words.quote(name) + " is named twice");
        }
    }

    private Collection<History> read(String name, Configuration configuration, Terminal terminal) {
        List<CompiledRule> rules = configuration.entries().build(terminal.announced(), terminal::say).all().stream()
                .map(rule -> RuleCompiler.compile(rule.settings(), BuildOptions.PLAIN))
                .toList();
        for (CompiledRule rule : rules) {
            rule.model().whyNot(Capability.GENERATIVE).ifPresent(why -> {
                throw new InputException(name + ": " + rule.parametric().type() + " cannot forecast: " + why);
            });
        }
        return Histories.read(file, configuration.input(), rules, terminal).all();
    }

    private void write(Evaluation evaluation, Terminal terminal) {
        List<String> lines = switch (format) {
            case TABLE -> ScoreTable.lines(evaluation);
            case JSON -> ScoreRecords.json(evaluation);
            case CSV -> ScoreRecords.csv(evaluation);
        };
        lines.forEach(terminal::print);
        terminal.flush();
        evaluation.notes().forEach(note -> terminal.say(Words.printable(note)));
        if (plot != null) {
            ScorePlot.write(evaluation, file.name(), plot);
            terminal.say("The charts are in " + plot);
        }
    }
}
