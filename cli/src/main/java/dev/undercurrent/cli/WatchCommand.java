package dev.undercurrent.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.undercurrent.cli.internal.EstimateTable;
import dev.undercurrent.cli.internal.Terminal;
import dev.undercurrent.engine.internal.decode.TickHeaders;
import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.filters.internal.series.Glob;
import dev.undercurrent.serdes.internal.config.Configuration;
import dev.undercurrent.serdes.internal.config.Topics;
import dev.undercurrent.serdes.internal.output.EstimateJson;
import dev.undercurrent.serdes.internal.output.EstimateReader;
import dev.undercurrent.serdes.internal.output.EventJson;
import dev.undercurrent.serdes.internal.registry.Frame;
import dev.undercurrent.serdes.internal.registry.Registry;
import dev.undercurrent.serdes.internal.text.InputException;
import dev.undercurrent.serdes.internal.text.Json;
import dev.undercurrent.serdes.internal.text.RejectedException;
import dev.undercurrent.service.internal.cluster.Cluster;
import dev.undercurrent.service.internal.cluster.TopicTail;
import dev.undercurrent.service.internal.process.Lifetime;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Header;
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

    @Override
    public void run(Terminal terminal) {
        Configuration configuration = config.read();
        if (rejected && events) {
            throw new InputException("--rejected and --events each print something else: give one of the two");
        }
        Topics topics = configuration.topics();
        // With no topic of their own, events are picked out of the estimates, of which many more must then be read.
        boolean picks = events && topics.events().isEmpty();
        String topic =
                rejected ? topics.rejected() : events ? topics.events().orElse(topics.output()) : topics.output();
        boolean table = format == null ? terminal.outIsTerminal() : format == Format.TABLE;
        Glob glob = new Glob(series);
        EstimateReader reader =
                new EstimateReader(configuration.outputRegistry().map(Registry::new));
        Lifetime lifetime = new Lifetime();
        try (Cluster cluster = kafka.connect(configuration, terminal);
                TopicTail tail = new TopicTail(
                        cluster, topic, fromBeginning ? Long.MAX_VALUE : picks ? OFFSETS_FOR_EVENTS : RECENT_OFFSETS)) {
            terminal.say("Watching " + topic + " at " + cluster.servers()
                    + (cluster.partitions(topic).isEmpty() ? ", which does not exist yet" : ""));
            if (table && !rejected && !events) {
                terminal.print(EstimateTable.header());
            }
            for (long left = count; left > 0 && lifetime.running(); terminal.flush()) {
                for (ConsumerRecord<byte[], byte[]> record : tail.poll()) {
                    List<String> lines = !glob.matches(seriesOf(record))
                            ? List.of()
                            : events
                                    ? events(record, picks, table)
                                    : List.of(rejected ? rejection(record, table) : estimate(record, reader, table));
                    lines.stream().limit(Math.max(0, left)).forEach(terminal::print);
                    left -= lines.size();
                }
            }
        }
    }

    private static String seriesOf(ConsumerRecord<byte[], byte[]> record) {
        Header named = record.headers().lastHeader(TickHeaders.SERIES);
        return text(named == null ? record.key() : named.value());
    }

    private static String estimate(ConsumerRecord<byte[], byte[]> record, EstimateReader reader, boolean table) {
        try {
            byte[] json = reader.json(requireNonNullElse(record.value(), new byte[0]));
            return table ? EstimateTable.row(EstimateJson.flatten(json)) : text(json);
        } catch (IOException | RejectedException e) {
            boolean framed = Frame.id(record.value()).isPresent();
            return table || framed
                    ? "not an estimate: " + (framed ? e.getMessage() : Words.quote(text(record.value())))
                    : text(record.value());
        }
    }

    private static List<String> events(ConsumerRecord<byte[], byte[]> record, boolean picks, boolean table) {
        byte[] value = requireNonNullElse(record.value(), new byte[0]);
        return (picks ? EventJson.within(value) : List.of(value))
                .stream().map(json -> table ? event(json) : text(json)).toList();
    }

    private static String event(byte[] json) {
        try {
            return EstimateTable.event(EstimateJson.flatten(json));
        } catch (IOException e) {
            return EstimateTable.wrapped("not an event: " + Words.quote(text(json)));
        }
    }

    private static String rejection(ConsumerRecord<byte[], byte[]> record, boolean table) {
        Map<String, String> fields = new LinkedHashMap<>();
        for (String name : List.of(
                TickHeaders.REASON,
                TickHeaders.MESSAGE,
                TickHeaders.TOPIC,
                TickHeaders.PARTITION,
                TickHeaders.OFFSET)) {
            Header header = record.headers().lastHeader(name);
            fields.put(name.substring(name.indexOf('.') + 1), header == null ? "" : text(header.value()));
        }
        fields.put("key", text(record.key()));
        fields.put("value", text(record.value()));
        if (record.headers().lastHeader(TickHeaders.SERIES) != null) {
            fields.put("series", seriesOf(record));
        }
        return table
                ? EstimateTable.wrapped(fields.get("topic") + "-" + fields.get("partition") + " offset "
                        + fields.get("offset") + "  " + Words.quote(seriesOf(record)) + "  " + fields.get("reason")
                        + ": " + fields.get("message"))
                : text(Json.bytes(fields));
    }

    private static String text(byte @Nullable [] bytes) {
        return bytes == null ? "" : new String(bytes, UTF_8);
    }
}
