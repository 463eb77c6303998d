package dev.undercurrent.cli;

import dev.undercurrent.cli.internal.Terminal;
import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.filters.internal.series.Glob;
import dev.undercurrent.filters.internal.series.assembly.Assembly;
import dev.undercurrent.serdes.internal.config.Configuration;
import dev.undercurrent.serdes.internal.saved.RuleFit;
import dev.undercurrent.serdes.internal.saved.Saved;
import dev.undercurrent.serdes.internal.saved.StateFileWriter;
import dev.undercurrent.serdes.internal.text.InputException;
import java.nio.file.Path;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "export",
        header = "Write a pipeline's committed state to a file.",
        description =
                "It only reads, so the pipeline may be running. The file also says where in the input that state stands, unless --match is given.",
        footer = {"", "Example:", "  undercurrent state export --config pipeline.yaml backup.state"})
final class StateExportCommand implements Subcommand {
    @Parameters(paramLabel = "FILE", description = "The state file to write.")
    Path file;

    @Option(
            names = "--match",
            paramLabel = "GLOB",
            description = "Only the series that match, with the windows that make them.")
    @Nullable
    String match;

    @Mixin
    ConfigOptions config;

    @Mixin
    KafkaOptions kafka;

    private long series;
    private long inTransit;

    @Override
    public void run(Terminal terminal) {
        Configuration configuration = config.read();
        new FileRoles(config, configuration, terminal)
                .writing("The state file", file)
                .requireDistinct();
        RuleFit fit = new RuleFit(configuration.rules(terminal.announced()));
        try (StateFileWriter out = new StateFileWriter(file)) {
            new StateSource(configuration, fit, kafka, terminal).read(wanted(configuration.assembly()), true, state -> {
                state.forEach(item -> add(item, fit, out));
                if (match != null && series == 0) {
                    throw new InputException("No series matches " + Words.quote(match) + ", so nothing is written");
                }
                // Only a whole state may say from where its pipeline is to read.
                if (match == null) {
                    state.positions().forEach(position -> out.add(new Saved.Position(position)));
                }
                if (match == null && state.hasRun() && state.positions().isEmpty()) {
                    terminal.say(
                            "warning: the pipeline does not run exactly once, so its state lacks its place in the input, and any ticks in its repartition topic");
                }
            });
            out.commit();
        }
        terminal.say(file + " has " + series + " series"
                + (inTransit == 0 ? "" : ", and " + inTransit + " ticks that were on their way to them"));
    }

    private void add(Saved item, RuleFit fit, StateFileWriter out) {
        if (item instanceof Saved.OfSeries own) {
            series++;
            out.add(own.name(), fit.ruleOf(own.rule()), own.snapshot());
        } else if (item instanceof Saved.State) {
            inTransit +=
                    item instanceof Saved.InTransit transit ? transit.ticks().size() : 0;
            out.add(item);
        }
    }

    /** All that is made under one key goes together, since its windows feed all of it. */
    private Predicate<String> wanted(Assembly assembly) {
        if (match == null) {
            return any -> true;
        }
        Glob glob = Glob.forNames(match);
        return name -> glob.matches(name)
                || assembly.outputsOf(assembly.keyOf(name)).stream().anyMatch(glob::matches);
    }
}
