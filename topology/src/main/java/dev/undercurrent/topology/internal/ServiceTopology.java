package dev.undercurrent.topology.internal;

import dev.undercurrent.serdes.internal.config.Configuration;
import dev.undercurrent.serdes.internal.config.KeyHash;
import dev.undercurrent.serdes.internal.config.Rules;
import dev.undercurrent.serdes.internal.config.Topics;
import dev.undercurrent.serdes.internal.output.EstimateFormat;
import dev.undercurrent.serdes.internal.output.EventJson;
import dev.undercurrent.serdes.internal.state.Parcel;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.KStream;
import org.apache.kafka.streams.kstream.Named;
import org.apache.kafka.streams.kstream.Produced;
import org.apache.kafka.streams.kstream.Repartitioned;
import org.apache.kafka.streams.processor.StreamPartitioner;
import org.apache.kafka.streams.state.StoreBuilder;

/** The service's topology: records in, and estimates and rejections out. */
public final class ServiceTopology {
    /** Part of the names of the internal topics, so these never change. */
    public static final String STORE = "series";

    private static final String REPARTITION = "by-series";

    // Every node costs each tick that passes it, so processors address the next by name where filters would be usual.
    private static final String NAMED = "named";
    private static final String NAMELESS = "nameless";
    private static final String STEP = "step";
    private static final String ESTIMATES = "estimates";
    private static final String REFUSALS = "refusals";
    private static final String EVENTS = "events";

    private ServiceTopology() {}

    public static String changelogTopic(String applicationId) {
        return applicationId + "-" + STORE + "-changelog";
    }

    public static String repartitionTopic(String applicationId) {
        return applicationId + "-" + REPARTITION + "-repartition";
    }

    /** For an input of one partition, and with no clients of ours. */
    public static Topology build(Configuration configuration, Rules rules, MeterRegistry registry) {
        return build(
                configuration,
                new Engine(configuration, rules, registry),
                new Codecs(configuration, rules),
                Horizon.IN_ORDER);
    }

    public static Topology build(Configuration configuration, Engine engine, Codecs codecs, Horizon horizon) {
        Topics topics = configuration.topics();
        RecordReader reader = new RecordReader(configuration, codecs.decoder());

        StreamsBuilder builder = new StreamsBuilder();
        StoreBuilder<?> store = new BufferedStoreBuilder(STORE);
        builder.addStateStore(store);
        boolean repartitions = topics.repartition() > 0;
        Consumed<byte[], byte[]> bytes = Consumed.with(Serdes.ByteArray(), Serdes.ByteArray())
                .withTimestampExtractor((record, partitionTime) -> arrival(record))
                .withName("ticks");
        KStream<String, Object> named = topics.inputPattern()
                .map(pattern -> builder.stream(pattern, bytes))
                .orElseGet(() -> builder.stream(topics.inputs(), bytes))
                .process(
                        () -> new DecodingProcessor(reader, engine, repartitions ? NAMED : STEP, NAMELESS),
                        Named.as("name"));
        KStream<String, Outcome.Refused<Parcel>> nameless = ServiceTopology.<Outcome.Refused<Parcel>>branch(named)
                .mapValues(refused -> refused, Named.as(NAMELESS));
        KStream<String, Parcel> parcels = branch(named);
        if (repartitions) {
            parcels = parcels.mapValues(parcel -> parcel, Named.as(NAMED))
                    .repartition(Repartitioned.with(Serdes.String(), parcelBytes())
                            .withName(REPARTITION)
                            .withStreamPartitioner(placing(topics.partitioner()))
                            .withNumberOfPartitions(topics.repartition()))
                    .process(() -> new MergeProcessor(engine, horizon), Named.as("merge"), STORE)
                    .process(ResetOrder::new, Named.as("reset-order"), STORE);
        }
        KStream<String, Outcome<Parcel>> outcomes = parcels.process(
                SeriesProcessor.supplier(
                        store,
                        engine,
                        reader::tick,
                        Outlet.sorting(ESTIMATES, REFUSALS, topics.events().map(any -> EVENTS))),
                Named.as(STEP));

        outcomes.to(
                topics.output(),
                Produced.with(Serdes.String(), estimateBytes(codecs.output())).withName(ESTIMATES));
        KStream<String, Outcome.Refused<Parcel>> refused =
                outcomes.mapValues(outcome -> (Outcome.Refused<Parcel>) outcome, Named.as(REFUSALS));
        // Each has a sink of its own, as merging them would join the two sides of the repartition into one task.
        for (KStream<String, Outcome.Refused<Parcel>> refusals : List.of(nameless, refused)) {
            refusals.process(() -> new RejectionProcessor(topics))
                    .to(topics.rejected(), Produced.with(Serdes.ByteArray(), Serdes.ByteArray()));
        }
        topics.events()
                .ifPresent(topic -> outcomes.to(
                        topic,
                        Produced.with(
                                        Serdes.String(),
                                        eventBytes(configuration.input().tagged()))
                                .withName(EVENTS)));
        return builder.build();
    }

    /** The output of a processor that sends each type of value to a node of its own, as one of those nodes sees it. */
    @SuppressWarnings("unchecked")
    private static <V> KStream<String, V> branch(KStream<String, Object> mixed) {
        return (KStream<String, V>) mixed;
    }

    @SuppressWarnings(
            "removal") // The interface's one abstract method is deprecated, and has to be implemented all the same.
    private static StreamPartitioner<String, Parcel> placing(KeyHash hash) {
        return (topic, series, parcel, count) -> Optional.of(Set.of(hash.partition(series, count)));
    }

    private static Serde<Parcel> parcelBytes() {
        return Serdes.serdeFrom((topic, parcel) -> parcel.toBytes(), (topic, bytes) -> Parcel.fromBytes(bytes));
    }

    private static Serde<Outcome<Parcel>> estimateBytes(EstimateFormat format) {
        return writing(outcome -> format.write(((Outcome.Estimated<Parcel>) outcome).estimate()));
    }

    private static Serde<Outcome<Parcel>> eventBytes(boolean tagged) {
        return writing(outcome -> {
            Outcome.Noticed<Parcel> noticed = (Outcome.Noticed<Parcel>) outcome;
            return EventJson.write(noticed.event(), noticed.estimate(), tagged);
        });
    }

    private static Serde<Outcome<Parcel>> writing(Function<Outcome<Parcel>, byte[]> bytes) {
        return Serdes.serdeFrom((topic, outcome) -> bytes.apply(outcome), (topic, written) -> {
            throw new UnsupportedOperationException("the topology never reads its output");
        });
    }

    /**
     * The record's timestamp, if it is a plausible time of arrival. A negative one would stop the stream, and one far
     * ahead would be refused by the broker when an estimate carries it.
     */
    static long arrival(ConsumerRecord<?, ?> record) {
        long now = System.currentTimeMillis();
        return record.timestamp() < 0
                        || record.timestamp() > now + Duration.ofMinutes(30).toMillis()
                ? now
                : record.timestamp();
    }
}
