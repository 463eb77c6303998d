package dev.undercurrent.bench;

import dev.undercurrent.filters.Estimate;
import dev.undercurrent.filters.Progress;
import dev.undercurrent.filters.Series;
import dev.undercurrent.filters.Tick;
import dev.undercurrent.serdes.TickSerde;
import dev.undercurrent.serdes.internal.config.Configuration;
import dev.undercurrent.serdes.internal.config.Rules;
import dev.undercurrent.serdes.internal.output.EstimateJson;
import dev.undercurrent.topology.internal.ServiceTopology;
import dev.undercurrent.topology.internal.StreamsSettings;
import dev.undercurrent.topology.internal.client.GuardedClients;
import dev.undercurrent.topology.internal.client.ServiceClients;
import dev.undercurrent.topology.internal.ingest.Codecs;
import dev.undercurrent.topology.internal.task.StreamsEngine;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.Grouped;
import org.apache.kafka.streams.kstream.Produced;
import org.apache.kafka.streams.kstream.TimeWindows;

/** One life of a Streams application with the service's settings. It is the only class here that knows how the service is put together. */
record Application(KafkaStreams streams, ServiceClients clients) {
    static Application create(String name, Configuration configuration, Admin admin, boolean passesThrough) {
        // A paused thread waits in a poll, and must notice at once that its turn has begun.
        Map<String, String> user =
                Map.of("bootstrap.servers", Pipeline.SERVERS, "application.id", name, "poll.ms", "10");
        Properties settings = StreamsSettings.of(user, configuration.capacity(), Pipeline.FOLDER, name);
        if (configuration.topics().repartition() > 0) {
            StreamsSettings.forMerging(settings);
        }
        MeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
        Rules rules = configuration.rules(Progress.SILENT);
        StreamsEngine engine = new StreamsEngine(configuration, rules, registry);
        Codecs codecs = new Codecs(configuration, rules);
        ServiceClients clients = new ServiceClients(settings, configuration, admin, engine, codecs);
        if (passesThrough) {
            return new Application(
                    new KafkaStreams(
                            configuration.assembly().isEmpty() ? passThrough(name) : plainBars(name),
                            settings,
                            new GuardedClients()),
                    clients);
        }
        Topology topology = ServiceTopology.build(configuration, engine, codecs, clients::watermarks);
        return new Application(new KafkaStreams(topology, settings, clients), clients);
    }

    /** Answers the records with a thousand estimates of a CGOMSM in turn. One alone would take no time to compress. */
    private static Topology passThrough(String name) {
        Tick[] ticks = Workload.of(Workload.VOLATILITY).ticks();
        List<Estimate> estimates = new ArrayList<>();
        Series example = new Series("series 1000", Workload.rule(Workload.CGOMSM));
        for (int t = 0; t < 1000; t++) {
            Instant time = Instant.ofEpochSecond(1_700_000_000L + t);
            example.accept(Tick.of((float) ticks[t].values()[0]).at(time), estimates::add);
        }
        List<byte[]> written = estimates.stream().map(EstimateJson::write).toList();
        int[] next = {0};
        StreamsBuilder builder = new StreamsBuilder();
        builder.stream(name + "-in", Consumed.with(Serdes.ByteArray(), Serdes.ByteArray()))
                .mapValues(tick -> written.get(next[0]++ % written.size()))
                .to(name + "-out", Produced.with(Serdes.ByteArray(), Serdes.ByteArray()));
        return builder.build();
    }

    /** The last value of each minute by the ticks' own times, as Kafka Streams' documentation would have it, and with no filter. */
    private static Topology plainBars(String name) {
        StreamsBuilder builder = new StreamsBuilder();
        builder.stream(
                        name + "-in",
                        Consumed.with(Serdes.String(), new TickSerde())
                                .withTimestampExtractor((record, before) -> ((Tick) record.value())
                                        .time()
                                        .orElseThrow()
                                        .toEpochMilli()))
                .mapValues(tick -> tick.value(0))
                .groupByKey(Grouped.with(Serdes.String(), Serdes.Double()))
                .windowedBy(TimeWindows.ofSizeWithNoGrace(Duration.ofMinutes(1)))
                .reduce((earlier, later) -> later)
                .toStream((window, last) -> window.key())
                .to(name + "-out", Produced.with(Serdes.String(), Serdes.Double()));
        return builder.build();
    }

    /** The records that its thread has processed so far. */
    long processed() {
        return streams.metrics().values().stream()
                .filter(metric -> metric.metricName().name().equals("process-total")
                        && metric.metricName().group().equals("stream-thread-metrics"))
                .mapToLong(metric -> ((Number) metric.metricValue()).longValue())
                .sum();
    }

    /** The bytes that the changelog has been sent so far. */
    double changelogBytes(String name) {
        return streams.metrics().values().stream()
                .filter(metric -> metric.metricName().name().equals("byte-total")
                        && ServiceTopology.changelogTopic(name)
                                .equals(metric.metricName().tags().get("topic")))
                .mapToDouble(metric -> (Double) metric.metricValue())
                .sum();
    }

    void close() {
        streams.close();
        clients.close();
    }
}
