package dev.undercurrent.cli;

import dev.undercurrent.cli.internal.Terminal;
import dev.undercurrent.filters.ForecastQuery;
import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.serdes.internal.config.Configuration;
import dev.undercurrent.serdes.internal.output.FlatParquet;
import dev.undercurrent.serdes.internal.output.ForecastTable;
import dev.undercurrent.serdes.internal.text.InputException;
import dev.undercurrent.service.internal.page.PlotReport;
import dev.undercurrent.service.internal.page.SeriesAbout;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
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

        ForecastPaths paths = new ForecastPaths(file.name(), filtered, configuration, query, inputs);
        ForecastTable table = new ForecastTable();
        paths.forEach(
                lines -> {
                    anyPath |= !lines.path().isEmpty();
                    if (format == Format.JSON) {
                        lines.json().forEach(terminal::print);
                    } else {
                        table.survey(lines);
                    }
                    if (plot != null) {
                        charts.addForecast(lines.series(), lines.path());
                    }
                },
                terminal::say);
        if (!anyPath) {
            throw new InputException(file.name() + ": no series has a forecast");
        }
        printTable(table, paths, terminal);
        terminal.flush();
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

    /** A table's header depends on all the paths, so its rows take a second pass, whose notices have been given before. */
    private void printTable(ForecastTable table, ForecastPaths paths, Terminal terminal) {
        if (format == Format.CSV) {
            terminal.print(table.csvHeader());
            paths.forEach(lines -> table.csv(lines).forEach(terminal::print), notice -> {});
        } else if (format == Format.PARQUET) {
            try (FlatParquet parquet = table.parquet(terminal.binaryOut())) {
                paths.forEach(lines -> lines.rows().forEach(parquet::add), notice -> {});
            }
        }
    }
}
