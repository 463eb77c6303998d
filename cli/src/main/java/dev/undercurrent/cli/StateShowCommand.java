package dev.undercurrent.cli;

import dev.undercurrent.cli.internal.SeriesReport;
import dev.undercurrent.cli.internal.Terminal;
import dev.undercurrent.filters.Series;
import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.serdes.internal.config.Configuration;
import dev.undercurrent.serdes.internal.record.SeriesNames;
import dev.undercurrent.serdes.internal.saved.RuleFit;
import dev.undercurrent.serdes.internal.saved.Saved;
import dev.undercurrent.serdes.internal.text.InputException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "show",
        header = "Say what a series has learned.",
        description =
                "Prints its rule, steps, cadence, seasons, noise, parameters, open incidents and size, from a state file or from the pipeline.",
        footer = {
            "",
            "Examples:",
            "  undercurrent state show --file history.state boiler",
            "  undercurrent state show --config pipeline.yaml boiler --format json"
        })
final class StateShowCommand implements Subcommand {
    enum Format {
        TEXT,
        JSON
    }

    /** A message names at most so many of the other series. */
    private static final int NAMED = 20;

    @Parameters(paramLabel = "SERIES", description = "The series' name.")
    String series;

    @Option(names = "--file", paramLabel = "STATE", description = "Read this state file, in place of the pipeline.")
    @Nullable
    Path file;

    @Option(names = "--format", paramLabel = "FORMAT", description = "text (the default) or json.")
    Format format = Format.TEXT;

    @Mixin
    ConfigOptions config;

    @Mixin
    KafkaOptions kafka;

    @Override
    public void run(Terminal terminal) {
        Configuration configuration = config.read();
        RuleFit fit = new RuleFit(configuration.rules(terminal.announced()));
        String name = SeriesNames.tidy(series);
        List<Saved.OfSeries> found = new ArrayList<>();
        List<String> others = new ArrayList<>();
        new StateSource(configuration, fit, kafka, terminal)
                .forEach(file, any -> any.equals(series) || any.equals(name), item -> {
                    if (item instanceof Saved.OfSeries own
                            && (own.name().equals(series) || own.name().equals(name))) {
                        found.add(own);
                    } else if (item instanceof Saved.OfSeries other && others.size() < NAMED) {
                        others.add(Words.quote(other.name()));
                    }
                });
        if (found.isEmpty()) {
            throw new InputException((file == null ? "The pipeline" : file) + " has no series " + Words.quote(series)
                    + (others.isEmpty() ? "" : ". Some that it has are " + String.join(", ", others)));
        }
        Saved.OfSeries saved = found.get(0);
        SeriesReport report = new SeriesReport(
                Series.restore(saved.name(), fit.ruleOf(saved.rule()).rule(), saved.snapshot()),
                saved.snapshot().length);
        terminal.print(format == Format.JSON ? report.json() : report.text());
    }
}
