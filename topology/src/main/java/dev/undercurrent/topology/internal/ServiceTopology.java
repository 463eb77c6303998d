package dev.undercurrent.topology.internal;

import dev.undercurrent.serdes.EstimateSerde;
import dev.undercurrent.serdes.internal.config.Configuration;
import dev.undercurrent.serdes.internal.config.InputMapping;
import dev.undercurrent.serdes.internal.config.Rules;
import dev.undercurrent.serdes.internal.config.Topics;
import dev.undercurrent.serdes.internal.record.EstimateJson;
import dev.undercurrent.serdes.internal.record.TickInterpreter;
import dev.undercurrent.serdes.internal.record.TickJson;
import dev.undercurrent.serdes.internal.text.CommonTimes;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Optional;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.KStream;
import org.apache.kafka.streams.kstream.Named;
import org.apache.kafka.streams.kstream.Produced;
import org.apache.kafka.streams.kstream.Repartitioned;
import org.apache.kafka.streams.state.StoreBuilder;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The service's topology: JSON ticks in, and estimates and rejections out. */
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

    /** A configured field that none of this many first records has is reported. They are few, as a feed may be slow. */
    private static final int WATCHED_RECORDS = 10;

    private static final Logger LOG = LoggerFactory.getLogger(ServiceTopology.class);

    private ServiceTopology() {}

    public static String changelogTopic(String applicationId) {
        return applicationId + "-" + STORE + "-changelog";
    }

    public static String repartitionTopic(String applicationId) {
        return applicationId + "-" + REPARTITION + "-repartition";
    }

    public static Topology build(Configuration configuration, Rules rules, MeterRegistry registry) {
        return build(configuration, new Engine(configuration, rules, registry));
    }

    public static Topology build(Configuration configuration, Engine engine) {
        Topics topics = configuration.topics();
        InputMapping input = configuration.input();

        TickJson json = new TickJson(
                input,
                input.series(),
                WATCHED_RECORDS,
                notice -> LOG.warn("In the topic {}, {}", topics.input(), notice));

        StreamsBuilder builder = new StreamsBuilder();
        StoreBuilder<?> store = SeriesStore.builder(STORE);
        builder.addStateStore(store);
        boolean repartitions = topics.repartition() > 0;
        KStream<String, Object> named = builder.stream(
                        topics.input(),
                        Consumed.with(Serdes.ByteArray(), Serdes.ByteArray())
                                .withTimestampExtractor(ServiceTopology::arrival)
                                .withName("ticks"))
                .process(
                        () -> new NamingProcessor(input.series(), json, engine, repartitions ? NAMED : STEP, NAMELESS),
                        Named.as("name"));
        KStream<String, Outcome.Refused<Parcel>> nameless = ServiceTopology.<Outcome.Refused<Parcel>>branch(named)
                .mapValues(refused -> refused, Named.as(NAMELESS));
        KStream<String, Parcel> parcels = branch(named);
        if (repartitions) {
            parcels = parcels.mapValues(parcel -> parcel, Named.as(NAMED))
                    .repartition(Repartitioned.with(Serdes.String(), Parcel.serde())
                            .withName(REPARTITION)
                            .withNumberOfPartitions(topics.repartition()))
                    .process(ResetOrder::new, Named.as("reset-order"), STORE);
        }
        KStream<String, Outcome<Parcel>> outcomes = parcels.process(
                SeriesProcessor.supplier(store, engine, reader(json, input), Outlet.sorting(ESTIMATES, REFUSALS)),
                Named.as(STEP));

        outcomes.to(
                topics.output(), Produced.with(Serdes.String(), estimateJson()).withName(ESTIMATES));
        KStream<String, Outcome.Refused<Parcel>> refused =
                outcomes.mapValues(outcome -> (Outcome.Refused<Parcel>) outcome, Named.as(REFUSALS));
        // Each has a sink of its own, as merging them would join the two sides of the repartition into one task.
        for (KStream<String, Outcome.Refused<Parcel>> refusals : List.of(nameless, refused)) {
            refusals.process(() -> new RejectionProcessor(topics.input()))
                    .to(topics.rejected(), Produced.with(Serdes.ByteArray(), Serdes.ByteArray()));
        }
        return builder.build();
    }

    /** The output of a processor that sends each type of value to a node of its own, as one of those nodes sees it. */
    @SuppressWarnings("unchecked")
    private static <V> KStream<String, V> branch(KStream<String, Object> mixed) {
        return (KStream<String, V>) mixed;
    }

    private static Serde<Outcome<Parcel>> estimateJson() {
        return Serdes.serdeFrom(
                (topic, outcome) -> EstimateJson.write(((Outcome.Estimated<Parcel>) outcome).estimate()),
                (topic, json) -> new Outcome.Estimated<>(
                        new EstimateSerde().deserializer().deserialize(topic, json)));
    }

    /**
     * The record's timestamp, if it is a plausible time of arrival. A negative one would stop the stream, and one far
     * ahead would be refused by the broker when an estimate carries it.
     */
    private static long arrival(ConsumerRecord<Object, Object> record, long partitionTime) {
        long now = System.currentTimeMillis();
        return record.timestamp() < 0
                        || record.timestamp() > now + Duration.ofMinutes(30).toMillis()
                ? now
                : record.timestamp();
    }

    private static TickReader<Parcel> reader(TickJson json, InputMapping input) {
        TickInterpreter mapped = TickInterpreter.of(input);
        TickInterpreter standard = new TickInterpreter(mapped.numbers(), CommonTimes.YEAR_FIRST, ZoneOffset.UTC);
        // The names have been checked on the way here.
        return record -> {
            Parcel parcel = record.value();
            Headers headers = record.headers();
            if (TickHeaders.has(headers, TickHeaders.RESET)) {
                return Optional.empty();
            }
            return Optional.of(
                    TickHeaders.has(headers, TickHeaders.STANDARD)
                            ? standard.interpret(TickJson.STANDARD.read(parcel.value()))
                            : mapped.interpret(json.read(parcel.value())));
        };
    }
}
