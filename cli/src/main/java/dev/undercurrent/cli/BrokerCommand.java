package dev.undercurrent.cli;

import dev.undercurrent.cli.internal.Terminal;
import dev.undercurrent.service.internal.cluster.EmbeddedBroker;
import dev.undercurrent.service.internal.process.Lifetime;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        header = "Run only the embedded Kafka broker.",
        description = "A single KRaft node on loopback, whose data survives a restart. It runs until Ctrl-C.")
final class BrokerCommand implements Subcommand {
    @Option(names = "--port", paramLabel = "PORT", description = "Default: ${DEFAULT-VALUE}.")
    int port = KafkaOptions.DEFAULT_PORT;

    @Option(
            names = "--data-dir",
            paramLabel = "DIR",
            description = "Where its data is kept. Default: ${DEFAULT-VALUE}.")
    Path dataDirectory = Path.of(RunCommand.DATA_DIRECTORY);

    @Mixin
    Verbosity verbosity;

    @Override
    public void run(Terminal terminal) throws IOException {
        Lifetime lifetime = new Lifetime();
        try (EmbeddedBroker broker = new EmbeddedBroker(dataDirectory, port, "--port", Map.of())) {
            terminal.say("The broker is running at " + broker.address() + ", with its data in " + dataDirectory
                    + ". Ctrl-C stops it.");
            lifetime.await();
        }
        terminal.say("Stopped.");
    }
}
