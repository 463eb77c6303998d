package dev.undercurrent.cli;

import dev.undercurrent.cli.internal.Terminal;
import dev.undercurrent.engine.internal.store.SeriesCopy;
import dev.undercurrent.filters.ForecastQuery;
import dev.undercurrent.filters.ForecastStep;
import dev.undercurrent.filters.Series;
import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.serdes.internal.config.Configuration;
import dev.undercurrent.serdes.internal.output.FlatParquet;
import dev.undercurrent.serdes.internal.output.ForecastLines;
import dev.undercurrent.serdes.internal.output.ForecastTable;
import dev.undercurrent.serdes.internal.text.InputException;
import dev.undercurrent.service.internal.page.PlotReport;
import dev.undercurrent.service.internal.page.SeriesAbout;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        header = "Predict the steps that follow a file's last rows.",
        description =
                "Filters the file, and prints a line for each series and step ahead: its time, the mean, and the 95%% interval.",
        footer = {
            "",
            "Examples:",
            "  undercurrent forecast load.csv --steps 48 --plot forecast.html",
            "  undercurrent forecast sales.csv --steps 12 --quantiles 0.1,0.9 --format csv",
            "  undercurrent forecast --config pipeline.yaml load.csv --steps 24 --future weather.csv"
        })
final class ForecastCommand implements Subcommand {
    /** The charts show this many times the forecast's steps of history. */
    private static final int HISTORY_PER_STEP = 4;

    private static final int LEAST_HISTORY = 100;

    enum Format {
        JSON,
        CSV,
        PARQUET
    }

    @Mixin
    ConfigOptions config;

    @Mixin
    FileOptions file;

    @Mixin
    StateOptions state;

    @Option(
            names = "--steps",
            required = true,
            paramLabel = "N",
            description = "How many steps to predict, up to 100,000.")
    int steps;

    @Option(
            names = "--quantiles",
            paramLabel = "P",
            split = ",",
            description = "Also give the quantiles at these probabilities. Default: those of the rule's forecast.")
    List<Double> quantiles = new ArrayList<>();

    @Option(
            names = "--shortfall",
            paramLabel = "P",
            split = ",",
            description =
                    "Also give the mean of the values beyond these quantiles. Default: as the rule's forecast does.")
    List<Double> shortfall = new ArrayList<>();

    @Option(
            names = "--cumulative",
            negatable = true,
            description = "Predict the sum of the values up to each step. Default: as the rule's forecast does.")
    @Nullable
    Boolean cumulative;

    @Option(
            names = "--future",
            paramLabel = "FILE",
            description = "The outside inputs of the steps to come, a row for each. Default: the last ones hold.")
    @Nullable
    Path future;

    @Option(names = "--format", paramLabel = "FORMAT", description = "json (JSON Lines, the default), csv or parquet.")
    Format format = Format.JSON;

    @Option(
            names = "--plot",
            paramLabel = "HTML",
            description = "Also write charts of the recent past and the forecast, as one file that needs no network.")
    @Nullable
    Path plot;

    private boolean anyPath;

    @Override
    public void run(Terminal terminal) {
        ForecastQuery query = query();
        Configuration configuration = config.read();
        state.addTo(new FileRoles(config, configuration, terminal))
                .reading(file)
                .reading("--future", future)
                .writing("--plot", plot)
                .requireDistinct();
        FileRoles.requireWritable("--plot", plot);
        Optional<FutureInputs> inputs =
                Optional.ofNullable(future).map(path -> FutureInputs.read(path, configuration.input(), terminal));

        try (FileRun run = new FileRun(file, state, configuration, terminal, terminal)) {
            forecast(run, configuration, query, inputs, terminal);
            run.save();
        }
    }

    private void forecast(
            FileRun run,
            Configuration configuration,
            ForecastQuery query,
            Optional<FutureInputs> inputs,
            Terminal terminal) {
        PlotReport charts = PlotReport.ofLatest(Math.max(LEAST_HISTORY, HISTORY_PER_STEP * steps));
        Troubles troubles = new Troubles();
        List<String> partial = new ArrayList<>();
        run.onRejected(charts::addRejected);
        Batches filtered = run.run(
                estimate -> Batches.NO_LINE,
                (estimate, line) -> {
                    troubles.add(estimate);
                    if (estimate.partial()
                            && configuration
                                    .assembly()
                                    .groupOf(estimate.series())
                                    .isEmpty()) {
                        partial.add(Words.quote(estimate.series()));
                    }
                    if (plot != null) {
                        charts.add(estimate);
                    }
                },
                alarm -> Batches.incidentIn(alarm).ifPresent(charts::add));
        run.judge();
        if (!partial.isEmpty()) {
            terminal.say(file.name() + ": the file ends within the last window of " + Words.some(partial)
                    + ". If that is a count or a sum, it is too low, and pulls the forecast down");
        }

        // The paths of many series would not fit on the heap. So a table, whose header needs them all, has each worked
        // out twice.
        ForecastTable table = new ForecastTable();
        filtered.forEachSeries((name, copy) -> {
            ForecastLines lines = new ForecastLines(
                    name, configuration.valueNames(name), path(name, copy, query, inputs, terminal::say));
            anyPath |= !lines.path().isEmpty();
            if (format == Format.JSON) {
                lines.json().forEach(terminal::print);
            } else {
                table.survey(lines);
            }
            if (plot != null) {
                charts.addForecast(name, lines.path());
            }
        });
        if (!anyPath) {
            throw new InputException(file.name() + ": no series has a forecast");
        }
        print(
                table,
                each -> filtered.forEachSeries((name, copy) -> each.accept(new ForecastLines(
                        name, configuration.valueNames(name), path(name, copy, query, inputs, saidBefore -> {})))),
                terminal);
        if (plot != null) {

            charts.write(plot, file.name(), new SeriesAbout(configuration, run::rules));
            terminal.say("The charts are in " + plot);
        }
        troubles.summary().ifPresent(line -> terminal.say(file.name() + ": " + line));
    }

    private ForecastQuery query() {
        try {
            ForecastQuery query = ForecastQuery.steps(steps);
            if (!quantiles.isEmpty()) {
                query = query.quantiles(
                        quantiles.stream().mapToDouble(Double::doubleValue).toArray());
            }
            if (!shortfall.isEmpty()) {
                query = query.shortfall(
                        shortfall.stream().mapToDouble(Double::doubleValue).toArray());
            }
            return cumulative == null ? query : query.cumulative(cumulative);
        } catch (IllegalArgumentException e) {
            throw new InputException("--" + e.getMessage());
        }
    }

    private List<ForecastStep> path(
            String name,
            SeriesCopy copy,
            ForecastQuery query,
            Optional<FutureInputs> inputs,
            Consumer<String> notices) {
        String where = file.name() + ": the series " + Words.quote(name);
        boolean driven = copy.rule().inputSize() > 0;
        Optional<FutureInputs> own = inputs.filter(any -> driven);
        if (driven != inputs.isPresent()) {
            notices.accept(where
                    + (driven
                            ? " is forecast as if its inputs stayed as they are: give others with --future"
                            : " has a model that takes no inputs, so --future has no effect on it"));
        }
        ForecastQuery asked =
                own.map(rows -> query.inputs(rows.of(name, steps))).orElse(query);
        Series series = copy.revive();
        // A run that saves its state has left any held ticks where they were.
        series.release(estimate -> {});
        List<ForecastStep> path;
        try {
            path = series.forecast(asked);
        } catch (IllegalArgumentException e) {
            throw new InputException(where + " cannot be forecast: " + e.getMessage());
        }
        own.flatMap(rows -> rows.mismatch(name, path)).ifPresent(notices);
        if (path.size() < steps) {
            notices.accept(where
                    + (path.isEmpty()
                            ? " has no forecast: it has had no usable value, or its numbers overflow"
                            : " has only " + path.size() + " of the steps, as the numbers of the others overflow"));
        }
        return path;
    }

    /** {@code paths} gives every path to the consumer that it is handed. */
    private void print(ForecastTable table, Consumer<Consumer<ForecastLines>> paths, Terminal terminal) {
        if (format == Format.CSV) {
            terminal.print(table.csvHeader());
            paths.accept(lines -> table.csv(lines).forEach(terminal::print));
        } else if (format == Format.PARQUET) {
            try (FlatParquet parquet = table.parquet(terminal.binaryOut())) {
                paths.accept(lines -> lines.rows().forEach(parquet::add));
            }
        }
        terminal.flush();
    }
}
