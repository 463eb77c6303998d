package dev.undercurrent.cli;

import dev.undercurrent.cli.internal.Terminal;
import dev.undercurrent.cli.internal.send.SharedInput;
import dev.undercurrent.serdes.internal.config.Configuration;
import dev.undercurrent.serdes.internal.config.KeyHash;
import dev.undercurrent.serdes.internal.config.Rules;
import dev.undercurrent.serdes.internal.saved.StateFile;
import dev.undercurrent.service.internal.cluster.Cluster;
import dev.undercurrent.service.internal.cluster.TopicSetup;
import dev.undercurrent.service.internal.transfer.StateImport;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "import",
        header = "Give a pipeline the state in a file.",
        description =
                "It replaces the state of the file's series, publishes nothing, and can be run again. The pipeline may be running, stopped, or new. A new one starts from that state, and reads on from where a backup of the same input stands.",
        footer = {"", "Example:", "  undercurrent state import --config pipeline.yaml history.state"})
final class StateImportCommand implements Subcommand {
    @Parameters(paramLabel = "FILE", description = "The state file to read.")
    Path file;

    @Option(
            names = "--partitioner",
            paramLabel = "HASH",
            description =
                    "How the producers place keys: murmur2, crc32 or fnv1a. Default: as the keys in the input show.")
    @Nullable
    KeyHash partitioner;

    @Option(
            names = "--rewind",
            description = "Also replace series that have got further than the file's, which moves them back in time.")
    boolean rewind;

    @Mixin
    ConfigOptions config;

    @Mixin
    KafkaOptions kafka;

    @Override
    public void run(Terminal terminal) {
        Configuration configuration = config.read();
        Rules rules = configuration.rules(terminal.announced());
        StateImport.Request request = new StateImport.Request(
                StateFile.open(file, terminal.ifSlow()), Optional.ofNullable(partitioner), rewind);
        try (Cluster cluster = kafka.connect(configuration, terminal)) {
            StateImport.Listener listener = new StateImport.Listener() {
                @Override
                public void say(String message) {
                    terminal.say(message);
                }

                @Override
                public void beforeWritingTo(String input) {
                    SharedInput.warn(cluster, input, "saved state", terminal);
                }
            };
            TopicSetup setup = new TopicSetup(
                    cluster, configuration.topics(), configuration.kafka().resolve(kafka.servers));
            StateImport.Result result =
                    new StateImport(cluster, configuration, rules, request, listener, terminal.ifSlow()).run(setup);
            terminal.say("Imported " + result.sent() + " series into " + cluster.applicationId()
                    + (result.same() == 0 ? "" : ". It had " + result.same() + " already")
                    + (result.unfit() == 0 ? "" : ". " + result.unfit() + " did not fit its rules")
                    + (result.behind() == 0
                            ? ""
                            : ". " + result.behind() + " would move back in time, which takes --rewind"));
        }
    }
}
