package dev.undercurrent.cli;

import static java.util.Objects.requireNonNullElse;

import dev.undercurrent.cli.internal.EstimateTable;
import dev.undercurrent.cli.internal.IncidentLines;
import dev.undercurrent.cli.internal.Terminal;
import dev.undercurrent.filters.internal.series.Glob;
import dev.undercurrent.serdes.internal.config.Configuration;
import dev.undercurrent.serdes.internal.config.Topics;
import dev.undercurrent.serdes.internal.output.EstimateReader;
import dev.undercurrent.serdes.internal.registry.Registry;
import dev.undercurrent.serdes.internal.text.InputException;
import dev.undercurrent.service.internal.cluster.Cluster;
import dev.undercurrent.service.internal.cluster.TopicTail;
import dev.undercurrent.service.internal.page.IncidentLog;
import dev.undercurrent.service.internal.process.Lifetime;
import java.util.List;
import java.util.function.Function;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        header = "Print committed estimates as they are published.",
        description =
                "Starts with the last few of each partition and runs until Ctrl-C. The default broker is 127.0.0.1:9092.",
        footer = {"", "Example:", "  undercurrent watch --series 'fx.*'"})
final class WatchCommand implements Subcommand {
    enum Format {
        TABLE,
        JSON
    }

    private static final int RECENT_OFFSETS = 20;
    private static final int OFFSETS_FOR_EVENTS = 20_000;

    @Mixin
    ConfigFile config;

    @Mixin
    KafkaOptions kafka;

    @Option(names = "--series", paramLabel = "GLOB", description = "Only the series that match.")
    String series = "*";

    @Option(names = "--from-beginning", description = "Start with the oldest record.")
    boolean fromBeginning;

    @Option(names = "--count", paramLabel = "N", description = "Stop after this many.")
    long count = Long.MAX_VALUE;

    @Option(names = "--format", paramLabel = "FORMAT", description = "table (the default on a terminal) or json.")
    @Nullable
    Format format;

    @Option(names = "--rejected", description = "Print rejections, with their reasons, in place of estimates.")
    boolean rejected;

    @Option(
            names = "--events",
            description = "Print events in place of estimates: anomalies, lost tracks, crossed bounds and silences.")
    boolean events;

    @Option(
            names = "--incidents",
            description =
                    "List the open incidents, and then print each opening and closing. It needs topics.incidents.")
    boolean incidents;

    @Override
    public void run(Terminal terminal) {
        Configuration configuration = config.read();
        String topic = topic(configuration.topics());
        // With no topic of their own, events are picked out of the estimates, of which many more must then be read.
        boolean picks = events && configuration.topics().events().isEmpty();
        // An incident may have been open for any time.
        long backlog = fromBeginning || incidents ? Long.MAX_VALUE : picks ? OFFSETS_FOR_EVENTS : RECENT_OFFSETS;
        boolean table = format == null ? terminal.outIsTerminal() : format == Format.TABLE;
        Function<ConsumerRecord<byte[], byte[]>, List<String>> lines = lines(configuration, picks, table);
        Lifetime lifetime = new Lifetime();
        try (Cluster cluster = kafka.connect(configuration, terminal);
                TopicTail tail = new TopicTail(cluster, topic, backlog)) {
            boolean exists = cluster.partitions(topic).isPresent();
            terminal.say(
                    "Watching " + topic + " at " + cluster.servers() + (exists ? "" : ", which does not exist yet"));
            long left = count;
            if (incidents && !fromBeginning && exists) {
                left -= print(openIncidents(tail, table, lifetime, terminal), left, terminal);
            } else if (table && !rejected && !events && !incidents) {
                terminal.print(EstimateTable.header());
            }
            for (terminal.flush(); left > 0 && lifetime.running(); terminal.flush()) {
                for (ConsumerRecord<byte[], byte[]> record : tail.poll()) {
                    left -= print(lines.apply(record), left, terminal);
                }
            }
        }
    }

    private String topic(Topics topics) {
        if (rejected && events) {
            throw new InputException("--rejected and --events each print something else: give one of the two");
        }
        if (incidents && (rejected || events)) {
            throw new InputException("--incidents and " + (events ? "--events" : "--rejected")
                    + " each print something else: give one of the two");
        }
        if (incidents) {
            return topics.incidents()
                    .orElseThrow(
                            () -> new InputException(
                                    "--incidents needs a topic of incidents. Add"
                                            + " 'topics: {incidents: incidents}' to the service's configuration, restart it, and give"
                                            + " that file with --config. Without the topic, the service lists its open incidents at /incidents"));
        }
        return rejected ? topics.rejected() : events ? topics.events().orElse(topics.output()) : topics.output();
    }

    /** What to print for each record of the topic. */
    private Function<ConsumerRecord<byte[], byte[]>, List<String>> lines(
            Configuration configuration, boolean picks, boolean table) {
        Glob glob = Glob.forNames(series);
        if (incidents) {
            IncidentLines lines = new IncidentLines(glob, table);
            return record -> lines.of(requireNonNullElse(record.value(), new byte[0]));
        }
        EstimateReader reader = new EstimateReader(
                configuration.outputRegistry().map(Registry::new),
                configuration.topics().output());
        return record -> !glob.matches(WatchLines.seriesOf(record))
                ? List.of()
                : events
                        ? WatchLines.events(record, picks, table)
                        : List.of(
                                rejected
                                        ? WatchLines.rejection(record, table)
                                        : WatchLines.estimate(record, reader, table));
    }

    /** Reads the topic of incidents to its end. Gives nothing if it is stopped first, as some that seem open may have closed. */
    private List<String> openIncidents(TopicTail tail, boolean table, Lifetime lifetime, Terminal terminal) {
        IncidentLog log = new IncidentLog();
        tail.catchUp(log::add, lifetime::running);
        if (!lifetime.running()) {
            return List.of();
        }
        List<String> open = new IncidentLines(Glob.forNames(series), table).open(log);
        terminal.say("Open incidents: " + open.size());
        return open;
    }

    /** Prints no more than {@code most} of the lines, and returns how many it printed. */
    private static long print(List<String> lines, long most, Terminal terminal) {
        long printed = Math.max(0, Math.min(most, lines.size()));
        lines.stream().limit(printed).forEach(terminal::print);
        return printed;
    }
}
