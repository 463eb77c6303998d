package dev.undercurrent.cli;

import dev.undercurrent.cli.internal.Terminal;
import dev.undercurrent.filters.Estimate;
import dev.undercurrent.filters.ForecastQuery;
import dev.undercurrent.filters.Rule;
import dev.undercurrent.filters.internal.series.StepFailedException;
import dev.undercurrent.serdes.internal.config.Configuration;
import dev.undercurrent.serdes.internal.config.OutputSettings;
import dev.undercurrent.serdes.internal.config.Rules;
import dev.undercurrent.serdes.internal.output.EstimateCsv;
import dev.undercurrent.serdes.internal.output.EstimateFormat;
import dev.undercurrent.serdes.internal.output.FlatParquet;
import dev.undercurrent.service.internal.page.PlotReport;
import dev.undercurrent.service.internal.page.SeriesAbout;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How a command prints estimates. */
final class OutputOptions {
    enum Format {
        JSON,
        CSV,
        FLAT,
        CONNECT,
        INFLUX,
        PARQUET
    }

    @Option(
            names = "--format",
            paramLabel = "FORMAT",
            description =
                    "json (JSON Lines), csv, parquet, flat, connect or influx. Default: output.format, or json if that is avro.")
    @Nullable
    Format format;

    @Option(
            names = "--plot",
            paramLabel = "HTML",
            description = "Also write charts of the estimates, as one file that needs no network.")
    @Nullable
    Path plot;

    private final PlotReport report = new PlotReport();
    private final Troubles troubles = new Troubles();
    private Rules rules = new Rules(List.of());
    private GapScalingCheck gapScaling = new GapScalingCheck(rules);
    private FlatParquet.@Nullable Estimates parquet;
    private Configuration configuration = Configuration.defaults();
    private boolean timesMatter;
    private boolean anyEstimate;
    private boolean anyTime;

    /** Prints any header, and returns what turns an estimate into its line. That is safe to call from any thread. */
    Function<Estimate, byte[]> begin(Configuration configuration, List<Rule> rules, Terminal terminal) {
        FileRoles.requireWritable("--plot", plot);
        this.configuration = configuration;
        this.rules = new Rules(rules);
        gapScaling = new GapScalingCheck(this.rules);
        timesMatter = rules.stream()
                .anyMatch(rule -> rule.interval().isPresent() || rule.grace().isPresent());
        if (format == Format.PARQUET) {
            parquet = FlatParquet.ofEstimates(terminal.binaryOut(), configuration, rules);
            return estimate -> Batches.NO_LINE;
        }
        if (format != Format.CSV) {
            return EstimateFormat.ofText(
                    format == null ? configuration.output().format() : OutputSettings.Format.valueOf(format.name()),
                    configuration,
                    rules)::write;
        }
        EstimateCsv csv = new EstimateCsv(configuration, rules);
        terminal.print(csv.header());
        return csv::write;
    }

    void print(Estimate estimate, byte[] line, Terminal terminal) {
        if (parquet == null) {
            terminal.print(line);
        } else {
            parquet.add(estimate);
        }
        troubles.add(estimate);
        gapScaling.add(estimate);
        anyEstimate = true;
        anyTime = anyTime || estimate.time().isPresent();
        if (plot != null) {
            report.add(estimate);
        }
    }

    /** What {@code --plot} gathers. */
    PlotReport report() {
        return report;
    }

    /** Adds to each chart the forecast that follows it. A series that cannot be forecast has none. */
    void addForecasts(Batches filtered) {
        (plot == null ? Map.<String, Integer>of() : report.forecastSteps())
                .forEach((name, steps) -> filtered.copyOf(name).ifPresent(copy -> {
                    try {
                        report.addForecast(
                                name,
                                copy.revive()
                                        .forecast(ForecastQuery.steps(steps).cumulative(false)));
                    } catch (IllegalArgumentException | StepFailedException cannotBeForecast) {
                        // The chart ends at the last tick.
                    }
                }));
    }

    void end(String source, Terminal terminal) {
        if (parquet != null) {
            parquet.close();
        }
        terminal.flush();
        if (plot != null) {
            report.write(plot, source, new SeriesAbout(configuration, () -> rules));
            terminal.say("The charts are in " + plot);
        }
    }

    /** Says what the estimates leave in doubt, as the command's last words. */
    void sumUp(String source, Terminal terminal) {
        if (timesMatter && anyEstimate && !anyTime) {
            terminal.say(source + ": no row has a time, so interval and grace had no effect: set input.time");
        }
        gapScaling.warning().ifPresent(warning -> terminal.say(source + ": warning: " + warning));
        troubles.summary().ifPresent(line -> terminal.say(source + ": " + line));
    }
}
