package dev.undercurrent.topology.internal.ingest;

import dev.undercurrent.engine.internal.decode.RecordDecoder;
import dev.undercurrent.serdes.internal.config.Configuration;
import dev.undercurrent.serdes.internal.config.Rules;
import dev.undercurrent.serdes.internal.config.Topics;
import dev.undercurrent.serdes.internal.format.Delivery;
import dev.undercurrent.serdes.internal.output.EstimateFormat;
import dev.undercurrent.serdes.internal.record.Decoder;
import dev.undercurrent.serdes.internal.registry.Registry;
import dev.undercurrent.topology.internal.task.KafkaHeaders;
import java.util.Optional;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** How one instance reads records and writes estimates, with the schema registries that it needs for that. */
public final class Codecs {
    private static final Logger LOG = LoggerFactory.getLogger(Codecs.class);

    private final Topics topics;
    private final Optional<Registry> inputRegistry;
    private final Optional<Registry> outputRegistry;
    private final Decoder decoder;
    private final RecordDecoder records;
    private final EstimateFormat output;

    public Codecs(Configuration configuration, Rules rules) {
        topics = configuration.topics();
        inputRegistry = configuration.inputRegistry().map(Registry::new);
        outputRegistry = configuration.outputRegistry().map(Registry::new);
        decoder = Decoder.ofTopics(
                configuration.input(),
                inputRegistry,
                notice -> LOG.warn(
                        "In {}, {}",
                        (topics.inputs().size() == 1 ? "the topic " : "") + topics.describeInputs(),
                        notice));
        records = new RecordDecoder(configuration, decoder);
        output = EstimateFormat.of(configuration, rules.all(), outputRegistry);
    }

    public RecordDecoder decoder() {
        return records;
    }

    public EstimateFormat output() {
        return output;
    }

    /** Whether a record can be processed now. If not, a registry is being asked. */
    public boolean ready(ConsumerRecord<byte[], byte[]> record) {
        return output.ready()
                && (inputRegistry.isEmpty()
                        || !topics.reads(record.topic())
                        || decoder.ready(record.key(), record.value(), delivery(record)));
    }

    public static Delivery delivery(ConsumerRecord<?, ?> record) {
        return RecordDecoder.delivery(record.topic(), record.timestamp(), KafkaHeaders.read(record.headers()));
    }

    /** Says so while a registry is away. */
    public Optional<String> whyWaiting() {
        return inputRegistry.flatMap(Registry::whyAway).or(() -> outputRegistry.flatMap(Registry::whyAway));
    }
}
