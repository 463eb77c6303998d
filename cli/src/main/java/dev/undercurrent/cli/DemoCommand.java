package dev.undercurrent.cli;

import dev.undercurrent.cli.internal.EstimateTable;
import dev.undercurrent.cli.internal.Terminal;
import dev.undercurrent.cli.internal.send.DemoFeeds;
import dev.undercurrent.cli.internal.send.TickSender;
import dev.undercurrent.filters.Progress;
import dev.undercurrent.serdes.internal.config.Configuration;
import dev.undercurrent.serdes.internal.text.InputException;
import dev.undercurrent.service.internal.lifecycle.Node;
import dev.undercurrent.service.internal.lifecycle.RuleReloader;
import dev.undercurrent.service.internal.page.Board;
import dev.undercurrent.service.internal.process.Failure;
import dev.undercurrent.service.internal.process.Lifetime;
import dev.undercurrent.service.internal.process.Ports;
import dev.undercurrent.service.internal.process.Resources;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        header = "See it work: simulated feeds through a real broker.",
        description =
                "Starts an embedded broker, feeds of markets, sensors and a pump, the pipeline and the live page, all in a temporary folder. It runs until Ctrl-C.")
final class DemoCommand implements Subcommand {
    private static final Duration TICK = Duration.ofMillis(100);
    private static final int TICKS_PER_TABLE = 30;

    @Option(names = "--seconds", paramLabel = "N", description = "Stop after the feeds have run this long.")
    long seconds = Integer.MAX_VALUE;

    @Option(
            names = "--http-port",
            paramLabel = "PORT",
            description = "The port of the live page. Default: 8080, or any free one.")
    @Nullable
    Integer httpPort;

    @Mixin
    Verbosity verbosity;

    @Override
    public void run(Terminal terminal) throws IOException {
        if (seconds < 1 || seconds > Integer.MAX_VALUE) {
            throw new InputException("--seconds is " + seconds + ", but must be from 1 to " + Integer.MAX_VALUE);
        }
        Configuration configuration =
                Configuration.parse("demo.yaml", Resources.text(DemoCommand.class, "demo.yaml"), Map.of());
        Lifetime lifetime = new Lifetime();
        Path folder = Files.createTempDirectory("undercurrent-demo");
        Node.Place place = new Node.Place(
                folder,
                Ports.LOOPBACK,
                httpPort != null ? httpPort : Ports.orAny(RunCommand.HTTP_PORT),
                Ports.orAny(KafkaOptions.DEFAULT_PORT));
        try (Node node = new Node(configuration, place, lifetime)) {
            RuleReloader reloader = new RuleReloader(Optional.empty(), () -> configuration);
            if (node.start(Map.of(), reloader, terminal.announced(), terminal::say)) {
                terminal.say(node.describe());
                terminal.say(
                        "Open the live page to see estimates and forecasts. The shop has an incident in a few seconds, and the pump in a minute. Ctrl-C stops the demo.");
                play(node, configuration, lifetime, terminal);
            }
        } finally {
            Utils.delete(folder.toFile());
        }
    }

    private void play(Node node, Configuration configuration, Lifetime lifetime, Terminal terminal) {
        try (TickSender sender = new TickSender(node.cluster(), node.cluster().firstInput(configuration.topics()))) {
            DemoFeeds feeds = new DemoFeeds(configuration.rules(Progress.SILENT), sender, node.board());
            feeds.sendHistory(TICK);
            long end = System.nanoTime() + Duration.ofSeconds(seconds).toNanos();
            for (long tick = 1; System.nanoTime() - end < 0 && lifetime.sleep(TICK); tick++) {
                feeds.send(Instant.now().truncatedTo(ChronoUnit.MILLIS));
                if (tick % TICKS_PER_TABLE == 0) {
                    printTable(node.board(), terminal);
                }
            }
            long sent = sender.flush();
            for (int wait = 0; wait < 300 && node.board().received() < sent && lifetime.sleep(TICK); wait++) {
                // The last estimates are on their way through the broker.
            }
            printTable(node.board(), terminal);
            terminal.say(sent + " ticks went in, and " + node.board().received() + " committed estimates came out.");
            if (node.board().received() < sent && lifetime.running()) {
                throw new Failure("Some estimates did not arrive; --verbose shows Kafka's log");
            }
        }
    }

    private static void printTable(Board board, Terminal terminal) {
        terminal.print("\n" + EstimateTable.header());
        for (Board.Entry latest : board.latest(name -> true, Integer.MAX_VALUE)) {
            terminal.print(EstimateTable.row(latest.fields()));
        }
        terminal.flush();
    }
}
