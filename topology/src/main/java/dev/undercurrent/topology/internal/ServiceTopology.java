package dev.undercurrent.topology.internal;

import dev.undercurrent.engine.internal.order.WatermarkSource;
import dev.undercurrent.engine.internal.stage.Outcome;
import dev.undercurrent.serdes.internal.config.Configuration;
import dev.undercurrent.serdes.internal.config.KeyHash;
import dev.undercurrent.serdes.internal.config.Topics;
import dev.undercurrent.serdes.internal.output.EstimateFormat;
import dev.undercurrent.serdes.internal.output.EventJson;
import dev.undercurrent.serdes.internal.output.IncidentJson;
import dev.undercurrent.serdes.internal.state.Envelope;
import dev.undercurrent.serdes.internal.state.Parcel;
import dev.undercurrent.topology.internal.deadletter.RejectionProcessor;
import dev.undercurrent.topology.internal.ingest.Codecs;
import dev.undercurrent.topology.internal.ingest.DecodingProcessor;
import dev.undercurrent.topology.internal.store.BufferedStoreBuilder;
import dev.undercurrent.topology.internal.task.ParcelProcessor;
import dev.undercurrent.topology.internal.task.StreamsEngine;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntFunction;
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

/** The service's topology: records in, and estimates and rejections out. */
public final class ServiceTopology {
    /** Part of the names of the internal topics, so these never change. */
    public static final String STORE = "series";

    private static final String REPARTITION = "by-series";

    // Every node costs each tick that passes it, so decoding sends to these by name and not through a filter.
    private static final String NAMED = "named";
    private static final String NAMELESS = "nameless";
    private static final String STEP = "step";

    private ServiceTopology() {}

    public static String changelogTopic(String applicationId) {
        return applicationId + "-" + STORE + "-changelog";
    }

    public static String repartitionTopic(String applicationId) {
        return applicationId + "-" + REPARTITION + "-repartition";
    }

    /** {@code watermarks} gives those for a partition of the repartition topic. */
    public static Topology build(
            Configuration configuration, StreamsEngine engine, Codecs codecs, IntFunction<WatermarkSource> watermarks) {
        Topics topics = configuration.topics();
        StreamsBuilder builder = new StreamsBuilder().addStateStore(new BufferedStoreBuilder(STORE));
        boolean repartitions = topics.repartition() > 0;
        Consumed<byte[], byte[]> bytes = Consumed.with(Serdes.ByteArray(), Serdes.ByteArray())
                .withTimestampExtractor((record, partitionTime) -> arrival(record))
                .withName("ticks");
        KStream<String, Object> named = topics.inputPattern()
                .map(pattern -> builder.stream(pattern, bytes))
                .orElseGet(() -> builder.stream(topics.inputs(), bytes))
                .process(
                        () -> new DecodingProcessor(codecs.decoder(), engine, repartitions ? NAMED : STEP, NAMELESS),
                        Named.as("name"));
        KStream<String, Outcome.Rejected<Envelope>> nameless = ServiceTopology.<Outcome.Rejected<Envelope>>branch(named)
                .mapValues(rejected -> rejected, Named.as(NAMELESS));
        KStream<String, Parcel> parcels = branch(named);
        if (repartitions) {
            parcels = parcels.mapValues(parcel -> parcel, Named.as(NAMED))
                    .repartition(Repartitioned.with(Serdes.String(), parcelBytes())
                            .withName(REPARTITION)
                            .withStreamPartitioner(placing(topics.partitioner()))
                            .withNumberOfPartitions(topics.repartition()));
        }
        KStream<String, Outcome<Envelope>> outcomes = parcels.process(
                () -> new ParcelProcessor(engine, topics, STORE, codecs.decoder(), watermarks), Named.as(STEP), STORE);

        outcomes.to(
                topics.output(),
                Produced.with(Serdes.String(), estimateBytes(codecs.output())).withName(ParcelProcessor.ESTIMATES));
        KStream<String, Outcome.Rejected<Envelope>> rejected = outcomes.mapValues(
                outcome -> (Outcome.Rejected<Envelope>) outcome, Named.as(ParcelProcessor.REJECTIONS));
        // Each has a sink of its own, as merging them would join the two sides of the repartition into one task.
        for (KStream<String, Outcome.Rejected<Envelope>> rejections : List.of(nameless, rejected)) {
            rejections
                    .process(() -> new RejectionProcessor(topics))
                    .to(topics.rejected(), Produced.with(Serdes.ByteArray(), Serdes.ByteArray()));
        }
        Produced<String, Outcome<Envelope>> events =
                Produced.with(Serdes.String(), eventBytes(configuration.input().tagged()));
        topics.events().ifPresent(topic -> outcomes.to(topic, events.withName(ParcelProcessor.EVENTS)));
        Produced<String, Outcome<Envelope>> incidents = Produced.with(
                Serdes.String(), incidentBytes(configuration.input().tagged()));
        topics.incidents().ifPresent(topic -> outcomes.to(topic, incidents.withName(ParcelProcessor.INCIDENTS)));
        return builder.build();
    }

    /** The output of a processor that sends each type of value to a node of its own, as one of those nodes sees it. */
    @SuppressWarnings("unchecked")
    private static <V> KStream<String, V> branch(KStream<String, Object> mixed) {
        return (KStream<String, V>) mixed;
    }

    @SuppressWarnings("removal") // The interface's one abstract method is deprecated.
    private static StreamPartitioner<String, Parcel> placing(KeyHash hash) {
        return (topic, series, parcel, count) -> Optional.of(Set.of(hash.partition(series, count)));
    }

    private static Serde<Parcel> parcelBytes() {
        return Serdes.serdeFrom((topic, parcel) -> parcel.toBytes(), (topic, bytes) -> Parcel.fromBytes(bytes));
    }

    private static Serde<Outcome<Envelope>> estimateBytes(EstimateFormat format) {
        return writing(outcome -> format.write(((Outcome.Estimated<Envelope>) outcome).estimate()));
    }

    private static Serde<Outcome<Envelope>> eventBytes(boolean tagged) {
        return writing(outcome -> {
            Outcome.EventRaised<Envelope> raised = (Outcome.EventRaised<Envelope>) outcome;
            return EventJson.write(raised.event(), raised.estimate(), tagged);
        });
    }

    private static Serde<Outcome<Envelope>> incidentBytes(boolean tagged) {
        return writing(outcome -> IncidentJson.write(((Outcome.IncidentChanged<Envelope>) outcome).incident(), tagged));
    }

    private static Serde<Outcome<Envelope>> writing(Function<Outcome<Envelope>, byte[]> bytes) {
        return Serdes.serdeFrom((topic, outcome) -> bytes.apply(outcome), (topic, written) -> {
            throw new UnsupportedOperationException("the topology never reads its output");
        });
    }

    /**
     * The record's timestamp, if it is a plausible time of arrival. A negative one would stop the stream, and one far
     * ahead would be refused by the broker when an estimate carries it.
     */
    public static long arrival(ConsumerRecord<?, ?> record) {
        long now = System.currentTimeMillis();
        return record.timestamp() < 0
                        || record.timestamp() > now + Duration.ofMinutes(30).toMillis()
                ? now
                : record.timestamp();
    }
}
