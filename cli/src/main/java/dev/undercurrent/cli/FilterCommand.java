package dev.undercurrent.cli;

import dev.undercurrent.cli.internal.Terminal;
import dev.undercurrent.engine.internal.stage.Outcome;
import dev.undercurrent.filters.Progress;
import dev.undercurrent.serdes.internal.config.Configuration;
import dev.undercurrent.serdes.internal.output.EventJson;
import dev.undercurrent.serdes.internal.output.IncidentJson;
import java.io.IOException;
import java.nio.file.Path;
import java.util.function.Consumer;
import java.util.stream.Stream;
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
            "  undercurrent filter readings.csv --incidents incidents.jsonl > /dev/null",
            "  undercurrent filter --config pipeline.yaml --format csv prices.csv",
            "  undercurrent filter --load-state state --save-state state tonight.csv"
        })
final class FilterCommand implements Subcommand {
    @Mixin
    ConfigOptions config;

    @Mixin
    FileOptions file;

    @Mixin
    OutputOptions output;

    @Mixin
    StateOptions state;

    @Option(
            names = "--events",
            paramLabel = "FILE",
            description = "Write the events to this file, as JSON Lines: anomalies, lost tracks and crossed bounds.")
    @Nullable
    Path events;

    @Option(
            names = "--incidents",
            paramLabel = "FILE",
            description = "Write a record to this file, as JSON Lines, whenever an incident opens or closes.")
    @Nullable
    Path incidents;

    @Override
    public void run(Terminal terminal) throws IOException {
        Configuration configuration = config.read();
        state.addTo(new FileRoles(config, configuration, terminal))
                .reading(file)
                .writing("--plot", output.plot)
                .writing("--events", events)
                .writing("--incidents", incidents)
                .requireDistinct();
        if (output.plot == null && state.save == null) {
            configuration.entries().wantOnlyWhatIsWritten();
        }
        if (events != null || incidents != null) {
            configuration.entries().wantEvents();
            // A mistake in the rules, or in the name of one file, must not cost the user another file's old contents.
            configuration.rules(terminal.announced());
            FileRoles.requireWritable("--events", events);
            FileRoles.requireWritable("--incidents", incidents);
            FileRoles.requireWritable("--plot", output.plot);
        }
        // A bar between the lines of estimates would garble both.
        Progress progress = terminal.outIsTerminal() ? Progress.SILENT : terminal;
        try (FileRun run = new FileRun(file, state, configuration, terminal, progress)) {
            filter(run, configuration, terminal);
            run.save();
        }
    }

    private void filter(FileRun run, Configuration configuration, Terminal terminal) throws IOException {
        boolean tagged = configuration.input().tagged();
        try (RecordFile eventFile = events == null ? null : new RecordFile("--events", events, "event");
                RecordFile incidentFile =
                        incidents == null ? null : new RecordFile("--incidents", incidents, "incident record")) {
            Consumer<Outcome<Long>> writer = outcome -> {
                if (eventFile != null && outcome instanceof Outcome.EventRaised<Long> raised) {
                    eventFile.add(EventJson.write(raised.event(), raised.estimate(), tagged));
                } else if (incidentFile != null && outcome instanceof Outcome.IncidentChanged<Long> changed) {
                    incidentFile.add(IncidentJson.write(changed.incident(), tagged));
                }
            };
            print(run, configuration, writer, terminal);
            Stream.concat(Stream.ofNullable(eventFile), Stream.ofNullable(incidentFile))
                    .forEach(written -> terminal.say(written.summary()));
        }
    }

    private void print(FileRun run, Configuration configuration, Consumer<Outcome<Long>> listener, Terminal terminal) {
        run.onRejected(output.report()::addRejected);
        Batches filtered = run.run(
                output.begin(configuration, run.rules().all(), terminal),
                (estimate, line) -> output.print(estimate, line, terminal),
                listener.andThen(outcome -> Batches.incidentIn(outcome).ifPresent(output.report()::add)));
        output.addForecasts(filtered);
        output.end(file.name(), terminal);
        run.judge();
        output.sumUp(file.name(), terminal);
    }
}
