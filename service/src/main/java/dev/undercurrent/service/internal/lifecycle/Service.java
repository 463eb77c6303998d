package dev.undercurrent.service.internal.lifecycle;

import dev.undercurrent.serdes.internal.config.Configuration;
import dev.undercurrent.service.internal.cluster.Clients;
import dev.undercurrent.service.internal.cluster.Cluster;
import dev.undercurrent.service.internal.cluster.GroupCheck;
import dev.undercurrent.service.internal.cluster.TopicSetup;
import dev.undercurrent.service.internal.forecast.ForecastRoute;
import dev.undercurrent.service.internal.forecast.SeriesFinder;
import dev.undercurrent.service.internal.health.Readiness;
import dev.undercurrent.service.internal.health.StallWatch;
import dev.undercurrent.service.internal.health.StateWatch;
import dev.undercurrent.service.internal.health.ThreadFailures;
import dev.undercurrent.service.internal.health.Watchdog;
import dev.undercurrent.service.internal.process.DataDirectory;
import dev.undercurrent.service.internal.process.Failure;
import dev.undercurrent.service.internal.process.Lifetime;
import dev.undercurrent.service.internal.state.LocalStores;
import dev.undercurrent.service.internal.state.StrandedState;
import dev.undercurrent.topology.internal.ServiceTopology;
import dev.undercurrent.topology.internal.StreamsSettings;
import dev.undercurrent.topology.internal.client.ServiceClients;
import dev.undercurrent.topology.internal.ingest.Codecs;
import dev.undercurrent.topology.internal.task.StreamsEngine;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.kafka.KafkaStreamsMetrics;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.UUID;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.streams.CloseOptions;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsConfig;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Starts the topology: it waits for a broker, creates the topics, and starts Kafka Streams and its {@link Watchdog}.
 *
 * @param closeAtEnd takes all that the service opens, and must close it in the reverse order
 */
record Service(
        Configuration configuration,
        Map<String, String> kafka,
        DataDirectory directory,
        Readiness readiness,
        ForecastRoute forecasts,
        Lifetime lifetime,
        Consumer<AutoCloseable> closeAtEnd) {
    private static final Logger LOG = LoggerFactory.getLogger(Service.class);
    private static final Duration CLOSE_TIMEOUT = Duration.ofSeconds(20);

    /** A cluster that has answered with this id, and the folder for this instance's copy of its state. */
    record Connection(Cluster cluster, String clusterId, Path stateFolder) {}

    /** Starts processing, and waits until a stream thread runs. Returns empty if the command was stopped first. */
    Optional<Connection> start(StreamsEngine engine, Codecs codecs, MeterRegistry registry) throws IOException {
        readiness.followRegistries(codecs::whyWaiting);
        LocalStores.loadRocksDb(directory.root().resolve("native"));
        Optional<Connection> connection = connect();
        if (connection.isEmpty() || !lifetime.await(codecs.output()::ready, Watchdog.PROBE_PAUSE)) {
            return Optional.empty();
        }
        KafkaStreamsMetrics metrics = startStreams(connection.get(), engine, codecs);
        if (!lifetime.await(() -> readiness.whyNotRunning().isEmpty(), Duration.ofMillis(50))) {
            return Optional.empty();
        }
        metrics.bindTo(registry);
        return connection;
    }

    /** Waits until the cluster answers and has the topics. */
    private Optional<Connection> connect() throws IOException {
        String servers = String.valueOf(kafka.get(StreamsConfig.BOOTSTRAP_SERVERS_CONFIG));
        Cluster cluster = null;
        do {
            try {
                if (cluster == null) {
                    cluster = new Cluster(kafka);
                    closeAtEnd.accept(cluster);
                }
                Optional<String> id = cluster.probe();
                if (id.isPresent()) {
                    // Local state is a copy of one cluster's changelog, and would be wrong for any other's.
                    Path state =
                            directory.root().resolve("state").resolve(id.get().replaceAll("[^\\w-]", "_"));
                    new GroupCheck(cluster, configuration.topics()).requireAtStart();
                    StrandedState.refuse(cluster, state);
                    topicSetup(cluster).ensureAll();
                    readiness.setReachable(true, servers);
                    return Optional.of(new Connection(cluster, id.get(), state));
                }
            } catch (Cluster.UnresolvedException | RetriableException e) {
                LOG.debug("Not connected yet", e);
            }
            readiness.setReachable(false, servers);
        } while (lifetime.sleep(Watchdog.PROBE_PAUSE));
        return Optional.empty();
    }

    private TopicSetup topicSetup(Cluster cluster) {
        return new TopicSetup(cluster, configuration.topics(), kafka);
    }

    /** Returns the binder of Kafka Streams' metrics, which is to be bound once they exist. */
    private KafkaStreamsMetrics startStreams(Connection connection, StreamsEngine engine, Codecs codecs)
            throws IOException {
        Cluster cluster = connection.cluster();
        Path state = Files.createDirectories(connection.stateFolder());
        Properties settings = StreamsSettings.of(
                kafka,
                configuration.capacity(),
                state,
                directory.remember("instance-id", () -> "undercurrent-" + UUID.randomUUID()));
        if (configuration.topics().repartition() > 0) {
            StreamsSettings.forMerging(settings);
        }
        LocalStores stores = new LocalStores(
                Path.of(settings.getProperty(StreamsConfig.STATE_DIR_CONFIG)),
                settings.getProperty(StreamsConfig.APPLICATION_ID_CONFIG));
        stores.deleteUnusable();
        ServiceClients clients = new ServiceClients(settings, configuration, cluster.admin(), engine, codecs);
        closeAtEnd.accept(clients);
        TopicSetup topics = topicSetup(cluster);
        try {
            engine.metrics().inputHas(topics.statePartitions());
            topics.readSettings(clients.demands());
        } catch (RetriableException e) {
            LOG.debug("The topics' demands will be learned from refusals", e);
        }
        KafkaStreams streams = Clients.create(() -> new SampledStreams(
                ServiceTopology.build(configuration, engine, codecs, clients::watermarks), settings, clients));
        // Leaving the group hands the partitions to the other instances at once.
        closeAtEnd.accept(
                () -> streams.close(CloseOptions.timeout(readiness.reachable() ? CLOSE_TIMEOUT : Duration.ofSeconds(1))
                        .withGroupMembershipOperation(CloseOptions.GroupMembershipOperation.LEAVE_GROUP)));
        Counter failures = engine.metrics().meters().counter("thread.failures", "Stream threads that failed");
        streams.setUncaughtExceptionHandler(
                new ThreadFailures(clients, stores, readiness::reachable, lifetime, failures));
        ThreadFailures.silenceRethrows();
        readiness.follow(
                streams,
                () -> lifetime.fail(new Failure("Kafka Streams stopped with an error; --verbose shows its log")));
        KafkaStreamsMetrics metrics = new KafkaStreamsMetrics(streams);
        closeAtEnd.accept(metrics);
        streams.start();

        StreamsConfig config = new StreamsConfig(settings);
        forecasts.start(new SeriesFinder(
                configuration.topics(),
                configuration.assembly(),
                engine.tasks(),
                new StreamsInstances(
                        streams,
                        config,
                        configuration.topics(),
                        readiness,
                        topicSetup(cluster.impatient())::statePartitions)));
        Watchdog watchdog =
                new Watchdog(streams, config.getInt(StreamsConfig.NUM_STREAM_THREADS_CONFIG), cluster, readiness);
        closeAtEnd.accept(watchdog);
        BooleanSupplier hasSeries = () -> engine.core().counts().active() > 0;
        watchdog.start(
                new StateWatch(connection.clusterId(), topicSetup(cluster.impatient()), stores, hasSeries),
                new StallWatch(cluster, configuration.topics(), config),
                new GroupCheck(cluster, configuration.topics()),
                lifetime);
        return metrics;
    }
}
