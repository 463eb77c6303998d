package dev.undercurrent.cli;

import dev.undercurrent.cli.internal.Terminal;
import dev.undercurrent.serdes.internal.config.Configuration;
import dev.undercurrent.service.internal.lifecycle.Node;
import dev.undercurrent.service.internal.lifecycle.RuleReloader;
import dev.undercurrent.service.internal.process.Lifetime;
import dev.undercurrent.service.internal.process.Ports;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        header = "Run the service: ticks from Kafka in, estimates out.",
        description =
                "With no broker named, here or in the configuration, it starts an embedded one whose data survives a restart. It runs until Ctrl-C, and takes up new rules when the configuration file changes or on SIGHUP.",
        footer = {"", "Example:", "  undercurrent run --config pipeline.yaml --bootstrap-servers kafka:9092"})
final class RunCommand implements Subcommand {
    static final String DATA_DIRECTORY = "undercurrent-data";
    static final int HTTP_PORT = 8080;

    @Mixin
    ConfigOptions config;

    @Mixin
    KafkaOptions kafka;

    @Option(
            names = "--data-dir",
            paramLabel = "DIR",
            description = "Where local state, and an embedded broker's data, are kept. Default: ${DEFAULT-VALUE}.")
    Path dataDirectory = Path.of(DATA_DIRECTORY);

    @Option(
            names = "--http-port",
            paramLabel = "PORT",
            description = "The port of the live page, /metrics, /health and /ready. Default: ${DEFAULT-VALUE}.")
    int httpPort = HTTP_PORT;

    @Option(
            names = "--http-host",
            paramLabel = "ADDRESS",
            description = "The address that it listens on; 0.0.0.0 for all. Default: ${DEFAULT-VALUE}.")
    String httpHost = Ports.LOOPBACK;

    @Option(
            names = "--broker-port",
            paramLabel = "PORT",
            description = "The port of an embedded broker. Default: ${DEFAULT-VALUE}.")
    int brokerPort = KafkaOptions.DEFAULT_PORT;

    @Override
    public void run(Terminal terminal) throws IOException {
        RuleReloader reloader = new RuleReloader(Optional.ofNullable(config.file), config::readAgain);
        Configuration configuration = config.read();
        Map<String, String> settings = kafka.resolve(configuration, terminal);
        Lifetime lifetime = new Lifetime();
        try (Node node =
                new Node(configuration, new Node.Place(dataDirectory, httpHost, httpPort, brokerPort), lifetime)) {
            if (node.start(settings, reloader, terminal.announced(), terminal::say)) {
                terminal.say(node.describe());
                String options = config.asOption() + " --bootstrap-servers "
                        + Terminal.shellWord(node.cluster().servers());
                // The topic of a user's own cluster has its own producers, and a trial file must not end up in it.
                String send = node.ownsBroker() ? "\n  " + Terminal.command() + " send" + options + " FILE" : "";
                terminal.say("Next, in another terminal:" + send + "\n  " + Terminal.command() + " watch" + options
                        + "\nCtrl-C stops it.");
                lifetime.await();
            }
        }
        terminal.say("Stopped.");
    }
}
