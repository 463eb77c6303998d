package dev.undercurrent.cli;

import dev.undercurrent.cli.internal.Terminal;
import dev.undercurrent.cli.internal.send.SharedInput;
import dev.undercurrent.cli.internal.send.TickSender;
import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.filters.internal.series.assembly.Assembly;
import dev.undercurrent.serdes.internal.config.Configuration;
import dev.undercurrent.serdes.internal.config.KeyHash;
import dev.undercurrent.serdes.internal.config.Topics;
import dev.undercurrent.serdes.internal.file.TickFile;
import dev.undercurrent.service.internal.cluster.Cluster;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        header = "Send a file's rows to the input topic.",
        description =
                "Reads the file as filter does. Rows that are not ticks are reported here and not sent; all other rules are the service's. The default broker is 127.0.0.1:9092.",
        footer = {"", "Example:", "  undercurrent send --config pipeline.yaml prices.csv"})
final class SendCommand implements Subcommand {
    @Mixin
    ConfigOptions config;

    @Mixin
    KafkaOptions kafka;

    @Mixin
    FileOptions file;

    @Option(
            names = "--partitioner",
            paramLabel = "HASH",
            description =
                    "Place each series as the topic's other producers do: murmur2 (Java's clients; the default), crc32 (kcat and librdkafka) or fnv1a (Sarama and Telegraf).")
    @Nullable
    KeyHash partitioner;

    @Override
    public void run(Terminal terminal) {
        Configuration configuration = config.read();
        Topics topics = configuration.topics();
        TickFile ticks = file.open(configuration.input(), terminal, terminal, () -> {});
        try (Cluster cluster = kafka.connect(configuration, terminal)) {
            String input = cluster.firstInput(topics);
            cluster.ensureTopics(topics.partitions(), input);
            SharedInput.warn(cluster, input, "ticks in Undercurrent's own JSON", terminal);
            try (TickSender sender = new TickSender(cluster, input, Optional.ofNullable(partitioner))) {
                Tally tally = new Tally(file.name(), ticks, terminal, Assembly.NONE, series -> true, false);
                file.read(ticks, tally.counting((line, series, tick) -> sender.send(series, tick)), terminal);
                terminal.say(
                        "Sent " + Words.count(sender.flush(), "tick") + " to " + input + " at " + cluster.servers());
                tally.judge(file.strict);
            }
        }
    }
}
