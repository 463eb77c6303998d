package dev.undercurrent.cli;

import dev.undercurrent.cli.internal.Terminal;
import dev.undercurrent.engine.internal.stage.Outcome;
import dev.undercurrent.filters.Progress;
import dev.undercurrent.serdes.internal.config.Configuration;
import java.io.IOException;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        header = "Estimate a file's series, with no Kafka.",
        description =
                "Prints the estimates that the service would publish for the same ticks. Rows that cannot be used are reported on standard error.",
        footer = {
            "",
            "Examples:",
            "  undercurrent filter readings.csv --plot report.html > estimates.jsonl",
            "  undercurrent filter readings.csv --events events.jsonl > /dev/null",
            "  undercurrent filter --config pipeline.yaml --format csv prices.csv"
        })
final class FilterCommand implements Subcommand {
    @Mixin
    ConfigOptions config;

    @Mixin
    FileOptions file;

    @Mixin
    OutputOptions output;

    @Option(
            names = "--events",
            paramLabel = "FILE",
            description = "Write the events to this file, as JSON Lines: anomalies, lost tracks and crossed bounds.")
    @Nullable
    Path events;

    @Override
    public void run(Terminal terminal) throws IOException {
        Configuration configuration = config.read();
        new FileRoles(config, configuration, terminal)
                .reading(file)
                .writing("--plot", output.plot)
                .writing("--events", events)
                .requireDistinct();
        if (output.plot == null) {
            configuration.entries().wantOnlyWhatIsWritten();
        }
        if (events == null) {
            filter(configuration, event -> {}, terminal);
            return;
        }
        configuration.entries().wantEvents();
        // A mistake in the rules must not cost the user the file's old contents.
        configuration.rules(terminal.announced());
        try (EventFile written = new EventFile(events, configuration.input().tagged())) {
            filter(configuration, written::add, terminal);
            terminal.say(written.summary());
        }
    }

    private void filter(Configuration configuration, Consumer<Outcome.EventRaised<Long>> listener, Terminal terminal) {
        // A bar between the lines of estimates would garble both.
        FileRun run = new FileRun(file, configuration, terminal, terminal.outIsTerminal() ? Progress.SILENT : terminal);
        run.run(
                output.begin(configuration, run.rules().all(), terminal),
                (estimate, line) -> output.print(estimate, line, terminal),
                listener);
        output.end(file.name(), terminal);
        run.judge();
        output.sumUp(file.name(), terminal);
    }
}
