package dev.undercurrent.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.undercurrent.cli.internal.Terminal;
import dev.undercurrent.engine.internal.decode.TickHeaders;
import dev.undercurrent.filters.Tick;
import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.serdes.internal.config.Configuration;
import dev.undercurrent.serdes.internal.config.InputFormat;
import dev.undercurrent.serdes.internal.config.InputMapping;
import dev.undercurrent.serdes.internal.format.Delivery;
import dev.undercurrent.serdes.internal.format.catalog.FormatGuess;
import dev.undercurrent.serdes.internal.infer.Census;
import dev.undercurrent.serdes.internal.infer.Choices;
import dev.undercurrent.serdes.internal.infer.Inference;
import dev.undercurrent.serdes.internal.record.Decoded;
import dev.undercurrent.serdes.internal.record.Decoder;
import dev.undercurrent.serdes.internal.record.Reading;
import dev.undercurrent.serdes.internal.record.TickInterpreter;
import dev.undercurrent.serdes.internal.record.Unpacker;
import dev.undercurrent.serdes.internal.registry.Frame;
import dev.undercurrent.serdes.internal.registry.Registry;
import dev.undercurrent.serdes.internal.registry.SchemaId;
import dev.undercurrent.serdes.internal.text.Encodings;
import dev.undercurrent.serdes.internal.text.InputException;
import dev.undercurrent.serdes.internal.text.RejectedException;
import dev.undercurrent.service.internal.cluster.Cluster;
import dev.undercurrent.service.internal.cluster.SettingsCheck;
import dev.undercurrent.service.internal.cluster.TopicTail;
import dev.undercurrent.service.internal.process.Failure;
import dev.undercurrent.topology.internal.ingest.Codecs;
import dev.undercurrent.topology.internal.task.KafkaHeaders;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** The latest records of some topics, oldest first, as {@code init} looks at them. */
record TopicSampler(String name, List<ConsumerRecord<byte[], byte[]>> latest, Optional<Registry> registry)
        implements Sampler {
    /** Enough to see each of a few thousand series several times. */
    private static final int RECORDS = 20_000;

    private static final long MAX_BYTES = 16 << 20;
    private static final Duration PATIENCE = Duration.ofSeconds(15);

    static TopicSampler read(Configuration given, KafkaOptions kafka, Terminal terminal) {
        SettingsCheck.validateRegistries(given);
        List<String> topics = given.topics().inputs();
        List<ConsumerRecord<byte[], byte[]>> records = new ArrayList<>();
        try (Cluster cluster = kafka.connect(given, terminal)) {
            for (String topic : topics) {
                int partitions = cluster.partitions(topic)
                        .orElseThrow(
                                () -> new InputException("There is no topic " + topic + " at " + cluster.servers()));
                try (TopicTail tail =
                        new TopicTail(cluster, topic, Math.max(1, RECORDS / partitions / topics.size()))) {
                    records.addAll(tail.latest(MAX_BYTES / partitions / topics.size(), PATIENCE));
                }
            }
        }
        records.removeIf(record -> record.value() == null || TickHeaders.isOwn(KafkaHeaders.read(record.headers())));
        if (records.isEmpty()) {
            throw new InputException(
                    String.join(", ", topics)
                            + " has no producer's records to look at. Those that `undercurrent send` wrote do not count, as they need no configuration. Try again once others have come");
        }
        records.sort(Comparator.comparingLong(ConsumerRecord::timestamp));
        return new TopicSampler(
                String.join(", ", topics), records, given.inputRegistry().map(Registry::new));
    }

    @Override
    public void chooseFormats(Choices choices) {
        InputFormat format = guess(Frame.Part.VALUE, ConsumerRecord::value);
        if (format != InputFormat.JSON) {
            choices.choose("format", format.label(), "How the records' values are written.");
        }
        List<byte[]> keys = latest.stream()
                .map(ConsumerRecord::key)
                .filter(Objects::nonNull)
                .toList();
        boolean text = keys.stream()
                .allMatch(key -> new String(key, UTF_8).chars().allMatch(c -> c >= ' ' && c != Encodings.UNDECODABLE));
        if (!keys.isEmpty() && (!text || keys.stream().allMatch(key -> key.length > 0 && key[0] == '{'))) {
            choices.choose(
                    "keyFormat", guess(Frame.Part.KEY, ConsumerRecord::key).label(), "How their keys are written.");
        }
    }

    /** Only the registry tells Avro from Protobuf, and only many values tell a double from a long. */
    private InputFormat guess(Frame.Part part, Function<ConsumerRecord<byte[], byte[]>, byte[]> bytesOf) {
        List<ConsumerRecord<byte[], byte[]>> records =
                latest.stream().filter(record -> bytesOf.apply(record) != null).toList();
        List<byte[]> all = records.stream().map(bytesOf).toList();
        if (all.stream().allMatch(Frame::isGlue)) {
            throw new InputException(Frame.GLUE);
        }
        // With no bytes to start with, only a header can name a schema.
        boolean inHeaders = records.stream()
                .anyMatch(record -> frameOf(record, part, new byte[0]).isPresent());
        // A small long starts with zeros, as a frame does, and a frame may have eight bytes.
        boolean oneLength =
                all.stream().mapToInt(bytes -> bytes.length).distinct().count() == 1;
        InputFormat format = FormatGuess.commonest(
                all.stream().flatMap(bytes -> FormatGuess.of(bytes).stream()).toList());
        boolean framed = format.framed() || (format == InputFormat.LONG && !oneLength);
        if (format == InputFormat.LONG || format == InputFormat.INT) {
            // Zero has the same bytes in either kind of number.
            List<InputFormat> others = all.stream()
                    .filter(bytes -> !Arrays.equals(bytes, new byte[bytes.length]))
                    .flatMap(bytes -> FormatGuess.of(bytes).stream())
                    .toList();
            format = others.isEmpty() ? format : FormatGuess.commonest(others);
        }
        boolean json = format == InputFormat.JSON_SCHEMA
                || (inHeaders && FormatGuess.ofText(all.get(0)).isPresent());
        if (!(framed || inHeaders) || (json && registry.isEmpty())) {
            return format;
        }
        Registry schemas = registry.orElseThrow(() -> new InputException(
                "its records have a schema id, so give the schema registry's address with --registry"));
        List<SchemaId> ids = records.stream()
                .flatMap(record -> frameOf(record, part, bytesOf.apply(record)).stream())
                .map(Frame::id)
                .toList();
        if (ids.isEmpty()) {
            return format;
        }
        SchemaId id = ids.get(ids.size() / 2);
        requireAnswer(() -> schemas.ready(id));
        try {
            return schemas.schema(id).format();
        } catch (RejectedException e) {
            throw new InputException(e.rejection().message());
        }
    }

    private static Optional<Frame> frameOf(ConsumerRecord<byte[], byte[]> record, Frame.Part part, byte[] bytes) {
        return Frame.of(bytes, part, record.topic(), Codecs.delivery(record).headers());
    }

    private void requireAnswer(BooleanSupplier ready) {
        while (!ready.getAsBoolean()) {
            registry.flatMap(Registry::whyAway).ifPresent(why -> {
                throw new Failure("Gave up " + why);
            });
            Registry.pause();
        }
    }

    @Override
    public List<Inference.Sampled> records(Configuration configuration) {
        Unpacker unpacker =
                new Unpacker(configuration.input(), configuration.input().format(), registry);
        List<Inference.Sampled> sampled = new ArrayList<>();
        for (ConsumerRecord<byte[], byte[]> record : latest) {
            Delivery delivery = Codecs.delivery(record);
            requireAnswer(() -> unpacker.ready(record.key(), record.value(), delivery));
            try {
                Unpacker.Value value = unpacker.value(record.value(), delivery);
                Object key = record.key() == null
                        ? null
                        : Unpacker.name(unpacker.key(record.key(), value.enveloped(), delivery));
                String topic = configuration.topics().inputs().size() > 1 ? record.topic() : null;
                value.trees().forEach(tree -> sampled.add(new Inference.Sampled(tree, key, topic)));
            } catch (RejectedException reportedByTheCensus) {
                // The other records may still show the fields.
            }
        }
        if (sampled.isEmpty()) {
            throw new InputException("its records are in no format that can be read. One is "
                    + Words.quote(new String(latest.get(0).value(), UTF_8)));
        }
        return sampled;
    }

    @Override
    public Census census(Configuration configuration) {
        InputMapping input = configuration.input();
        Decoder decoder = Decoder.ofTopics(input, registry, notice -> {});
        TickInterpreter interpreter = TickInterpreter.of(input);
        Census census = new Census();
        List<Map.Entry<String, Tick>> ticks = new ArrayList<>();
        for (ConsumerRecord<byte[], byte[]> record : latest) {
            Delivery delivery = Codecs.delivery(record);
            requireAnswer(() -> decoder.ready(record.key(), record.value(), delivery));
            for (Reading reading : decoder.decode(record.key(), record.value(), delivery)) {
                Decoded decoded = Decoded.of(reading, interpreter, input.tagged());
                if (decoded instanceof Decoded.Found found) {
                    ticks.add(Map.entry(
                            found.series(), found.timedBy(delivery.arrival()).receivedAt(delivery.arrival())));
                } else if (decoded instanceof Reading.Fault fault) {
                    census.rejected(0, null, fault.rejection());
                } else {
                    census.skipped();
                }
            }
        }
        // The service merges the partitions by time.
        ticks.sort(Comparator.comparing(
                tick -> tick.getValue().time().or(tick.getValue()::received).orElseThrow()));
        ticks.forEach(tick -> census.tick(0, tick.getKey(), tick.getValue()));
        return census;
    }
}
