package dev.undercurrent.cli;

import dev.undercurrent.cli.internal.Terminal;
import dev.undercurrent.cli.internal.evaluate.IncidentOptions;
import dev.undercurrent.cli.internal.evaluate.PlanOptions;
import dev.undercurrent.cli.internal.evaluate.ScoreFormat;
import dev.undercurrent.cli.internal.evaluate.Start;
import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.serdes.internal.config.Configuration;
import dev.undercurrent.serdes.internal.saved.StateFile;
import dev.undercurrent.serdes.internal.text.InputException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
        header = "Score forecasts or incidents on a file, beside what a simple rule would give.",
        description = {
            "Each configuration takes the ticks one by one, and forecasts before it sees the next. Prints, by horizon, the error, the 95%% interval's coverage and score, the log score, and the breaches of any quantiles, beside those of the last value and the last season.",
            "With --labels or --incidents it prints, by sensitivity, the incidents that were found and missed, the false alarms a week and the delay, beside those of a rolling z-score."
        },
        footer = {
            "",
            "Examples:",
            "  undercurrent evaluate load.csv --horizons 1,24,168 --plot scores.html",
            "  undercurrent evaluate -c risk.yaml -c plain.yaml --from 2020-01-01 prices.csv",
            "  undercurrent evaluate requests.csv --labels outages.csv --tolerance 30m",
            "  undercurrent evaluate -c pipeline.yaml requests.csv --incidents"
        })
final class EvaluateCommand implements Subcommand {
    @Spec
    CommandSpec spec;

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
    StateOptions state;

    @Option(
            names = "--from",
            paramLabel = "START",
            description =
                    "The first tick to score in each series: a share such as 80%%, a step, or a time. Default: 50%% for forecasts, and 15%% but at most 750 ticks for incidents.")
    @Nullable
    String from;

    @Mixin
    PlanOptions plan;

    @Mixin
    IncidentOptions incidents;

    @Option(names = "--format", paramLabel = "FORMAT", description = "table (the default), json (JSON Lines) or csv.")
    ScoreFormat format = ScoreFormat.TABLE;

    @Option(
            names = "--plot",
            paramLabel = "HTML",
            description = "Also write charts of the forecasts' scores, as one file that needs no network.")
    @Nullable
    Path plot;

    @Override
    public void run(Terminal terminal) {
        incidents.check();
        if (incidents.wanted()) {
            refuseOptionsOfForecasts();
        } else {
            plan.check();
            FileRoles.requireWritable("--plot", plot);
        }
        Start start = startOr(incidents.wanted() ? Start.OF_INCIDENTS : Start.OF_FORECASTS);
        List<Candidate> candidates = checkedCandidates(terminal);
        if (incidents.wanted()) {
            new IncidentScoring(file, incidents, start, terminal).run(candidates, format);
        } else {
            new ForecastScoring(file, plan, start, terminal).run(candidates, format, plot);
        }
        if (state.save != null) {
            save(candidates.get(0), terminal);
        }
    }

    /** The scores' passes keep no state, so the first configuration takes the file once more, as {@code filter} would. */
    private void save(Candidate first, Terminal terminal) {
        try (FileRun run = new FileRun(file, state, first.configuration(), terminal, terminal)) {
            run.run(estimate -> new byte[0], (estimate, line) -> {}, alarm -> {});
            run.save();
        }
    }

    private Start startOr(Start usual) {
        return from == null ? usual : Start.given(from);
    }

    private void refuseOptionsOfForecasts() {
        for (String option : PlanOptions.NAMES) {
            if (spec.commandLine().getParseResult().hasMatchedOption(option)) {
                throw new InputException(option + " is for forecasts, and has no effect with --labels or --incidents");
            }
        }
        if (plot != null) {
            throw new InputException(
                    "--plot charts only the scores of forecasts. To see a series with its events, use `filter --plot`, and to chart these scores, --format csv");
        }
    }

    /** The configurations, once it is sure that each can read the file and that no output overwrites an input. */
    private List<Candidate> checkedCandidates(Terminal terminal) {
        List<Candidate> candidates = candidates(state.open(terminal));
        FileRoles.requireWritable("--save-state", state.save);
        if ((candidates.size() > 1 || state.save != null)
                && file.path()
                        .filter(path -> Files.isRegularFile(path) || !Files.exists(path))
                        .isEmpty()) {
            throw new InputException(file.name()
                    + " can be read only once, and each configuration and --save-state read it: save it as a file");
        }
        Optional<Path> ranges =
                incidents.rangeFile().flatMap(name -> FileOptions.of(name).path());
        for (Candidate candidate : candidates) {
            state.addTo(new FileRoles(candidate.options(), candidate.configuration(), terminal))
                    .reading(file)
                    .reading("--labels", ranges.orElse(null))
                    .writing("--plot", plot)
                    .requireDistinct();
        }
        return candidates;
    }

    private List<Candidate> candidates(Optional<StateFile> start) {
        List<Candidate> candidates = new ArrayList<>();
        for (Path config : configs) {
            // Beside a model, a file with no rules only says how to read the input.
            if (models.isEmpty() || !Configuration.read(config).entries().isEmpty()) {
                add(config.toString(), config, null, start, candidates);
            }
        }
        for (String model : configs.isEmpty() && models.isEmpty() ? List.of("auto-level") : models) {
            add(model, configs.isEmpty() ? null : configs.get(0), model, start, candidates);
        }
        return candidates;
    }

    private void add(
            String name,
            @Nullable Path config,
            @Nullable String model,
            Optional<StateFile> start,
            List<Candidate> candidates) {
        if (candidates.stream().anyMatch(other -> other.name().equals(name))) {
            throw new InputException(Words.quote(name) + " is named twice");
        }
        ConfigOptions options = new ConfigOptions();
        options.file = config;
        options.model = model;
        options.transform = model != null || models.isEmpty() ? transform : null;
        options.input = input;
        candidates.add(new Candidate(name, options, options.read(), start));
    }
}
