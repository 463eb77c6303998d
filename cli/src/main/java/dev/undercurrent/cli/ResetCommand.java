package dev.undercurrent.cli;

import dev.undercurrent.cli.internal.Terminal;
import dev.undercurrent.cli.internal.send.SharedInput;
import dev.undercurrent.cli.internal.send.TickSender;
import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.serdes.internal.config.Configuration;
import dev.undercurrent.serdes.internal.config.Topics;
import dev.undercurrent.service.internal.cluster.Cluster;
import dev.undercurrent.service.internal.process.Failure;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
        header = "Start one series afresh.",
        description =
                "Sends a request through the input topic, so that it takes effect after the ticks already there. The series' next estimate has status reset.")
final class ResetCommand implements Subcommand {
    @Mixin
    ConfigFile config;

    @Mixin
    KafkaOptions kafka;

    @Parameters(paramLabel = "SERIES", description = "The series' name.")
    String series;

    @Override
    public void run(Terminal terminal) {
        Configuration configuration = config.read();
        Topics topics = configuration.topics();
        try (Cluster cluster = kafka.connect(configuration, terminal);
                TickSender sender = new TickSender(cluster, cluster.firstInput(topics))) {
            String input = cluster.firstInput(topics);
            int partitions = cluster.partitions(input)
                    .orElseThrow(() -> new Failure("There is no topic " + input + " at " + cluster.servers()));
            SharedInput.warn(cluster, input, "a reset request", terminal);
            sender.reset(series, partitions);
            sender.flush();
        }
        terminal.say("Asked for " + Words.quote(series)
                + " to be reset. If the series exists, its next estimate has status reset");
    }
}
