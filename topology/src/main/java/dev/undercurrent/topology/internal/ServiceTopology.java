package dev.undercurrent.topology.internal;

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
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.KStream;
import org.apache.kafka.streams.kstream.Named;
import org.apache.kafka.streams.kstream.Produced;
import org.apache.kafka.streams.kstream.Repartitioned;

/** The service's topology: JSON ticks in, and estimates and rejections out. */
public final class ServiceTopology {
    /** Part of the names of the internal topics, so these never change. */
    public static final String STORE = "series";

    private static final String REPARTITION = "by-series";

    private ServiceTopology() {}

    public static String changelogTopic(String applicationId) {
        return applicationId + "-" + STORE + "-changelog";
    }

    public static String repartitionTopic(String applicationId) {
        return applicationId + "-" + REPARTITION + "-repartition";
    }

    public static Topology build(Configuration configuration, Rules rules, MeterRegistry registry) {
        Topics topics = configuration.topics();
        InputMapping input = configuration.input();
        Engine engine = new Engine(rules, configuration.capacity(), configuration.metrics(), registry);
        TickJson json = new TickJson(input);

        StreamsBuilder builder = new StreamsBuilder();
        KStream<String, NamingProcessor.Named> named = builder.stream(
                        topics.input(),
                        Consumed.with(Serdes.ByteArray(), Serdes.ByteArray())
                                .withTimestampExtractor(ServiceTopology::arrival)
                                .withName("ticks"))
                .process(() -> new NamingProcessor(input.series(), json, engine), Named.as("name"));
        KStream<String, Outcome.Refused<Parcel>> nameless = named.flatMapValues(record -> record.rejection() == null
                ? List.of()
                : List.of(new Outcome.Refused<>(record.parcel(), record.rejection())));
        KStream<String, Parcel> parcels =
                named.filter((name, record) -> record.rejection() == null).mapValues(NamingProcessor.Named::parcel);
        if (topics.repartition() > 0) {
            parcels = parcels.repartition(Repartitioned.with(Serdes.String(), Parcel.serde())
                    .withName(REPARTITION)
                    .withNumberOfPartitions(topics.repartition()));
        }
        KStream<String, Outcome<Parcel>> outcomes =
                parcels.process(SeriesProcessor.supplier(STORE, engine, reader(json, input)), Named.as("step"));

        Outcome.estimates(outcomes)
                .mapValues(estimate -> EstimateJson.write(estimate))
                .to(topics.output(), Produced.with(Serdes.String(), Serdes.ByteArray()));
        // Each has a sink of its own, as merging them would join the two sides of the repartition into one task.
        for (KStream<String, Outcome.Refused<Parcel>> refusals : List.of(nameless, Outcome.refusals(outcomes))) {
            refusals.process(() -> new RejectionProcessor(topics.input()))
                    .to(topics.rejected(), Produced.with(Serdes.ByteArray(), Serdes.ByteArray()));
        }
        return builder.build();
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
        return (parcel, headers) -> {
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
