package dev.undercurrent.service.internal.lifecycle;

import dev.undercurrent.serdes.internal.config.ClientSettings;
import dev.undercurrent.serdes.internal.config.Configuration;
import dev.undercurrent.serdes.internal.registry.Registry;
import dev.undercurrent.serdes.internal.text.InputException;
import dev.undercurrent.service.internal.cluster.Cluster;
import dev.undercurrent.service.internal.cluster.Ownership;
import dev.undercurrent.service.internal.cluster.TopicSetup;
import dev.undercurrent.service.internal.health.RestoreProgress;
import dev.undercurrent.service.internal.health.StallCause;
import dev.undercurrent.service.internal.health.StallWatch;
import dev.undercurrent.service.internal.health.StateWatch;
import dev.undercurrent.service.internal.health.ThreadFailures;
import dev.undercurrent.service.internal.process.DataDirectory;
import dev.undercurrent.service.internal.process.Failure;
import dev.undercurrent.service.internal.process.Lifetime;
import dev.undercurrent.service.internal.process.Ports;
import dev.undercurrent.service.internal.process.RedactedStream;
import dev.undercurrent.service.internal.state.LocalStores;
import dev.undercurrent.service.internal.state.StrandedState;
import dev.undercurrent.topology.internal.Codecs;
import dev.undercurrent.topology.internal.Engine;
import dev.undercurrent.topology.internal.ServiceTopology;
import dev.undercurrent.topology.internal.StreamsSettings;
import dev.undercurrent.topology.internal.client.ServiceClients;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.kafka.KafkaStreamsMetrics;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Properties;
import java.util.UUID;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.streams.CloseOptions;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsConfig;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The running topology: it waits for the broker, creates the topics, replaces failed threads and knows if it is ready. */
public final class Service implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Service.class);
    private static final Duration PROBE_PAUSE = Duration.ofSeconds(1);
    private static final int PROBES_BEFORE_REPLACING = 15;
    private static final int PROBES_BETWEEN_GROUP_CHECKS = 10;
    private static final int PROBES_BETWEEN_STALL_CHECKS = 5;
    private static final Duration CLOSE_TIMEOUT = Duration.ofSeconds(20);

    private final Configuration configuration;
    private final Map<String, String> kafka;
    private final Lifetime lifetime;
    private final ScheduledExecutorService watchdog =
            Executors.newSingleThreadScheduledExecutor(task -> new Thread(task, "broker-watchdog"));
    private final RestoreProgress restore = new RestoreProgress();
    private @Nullable Cluster cluster;
    private @Nullable ServiceClients serviceClients;
    private volatile @Nullable Codecs codecs;
    private @Nullable KafkaStreamsMetrics streamsMetrics;
    private volatile @Nullable KafkaStreams streams;
    private volatile @Nullable StallWatch stalls;
    private volatile boolean reachable = true;
    private int probesLacking;
    private long probes;
    private @Nullable Path stateFolder;

    public Service(Configuration configuration, Map<String, String> kafka, Lifetime lifetime) {
        this.configuration = configuration;
        this.kafka = kafka;
        this.lifetime = lifetime;
    }

    /** Has Kafka validate the settings, with no connection. */
    public static void validate(Configuration configuration, Map<String, String> kafka) {
        RedactedStream.hide(ClientSettings.secrets(kafka));
        Properties settings = StreamsSettings.of(kafka, configuration.capacity(), Path.of("state"), "instance");
        settings.putIfAbsent(StreamsConfig.BOOTSTRAP_SERVERS_CONFIG, Ports.LOOPBACK + ":9092");
        try {
            StreamsConfig config = new StreamsConfig(settings);
            Map<String, Object> consumer = config.getMainConsumerConfigs("group", "client", 1);
            consumer.put(ConsumerConfig.KEY_DESERIALIZER_CLASS_CONFIG, ByteArrayDeserializer.class);
            consumer.put(ConsumerConfig.VALUE_DESERIALIZER_CLASS_CONFIG, ByteArrayDeserializer.class);
            ConsumerConfig.configDef().parse(consumer);
        } catch (KafkaException | IllegalArgumentException e) {
            String message = Failure.rootMessage(e);
            throw kafka.keySet().stream()
                    .filter(message::contains)
                    .findFirst()
                    .map(key -> configuration.kafka().error(key, "is wrong: " + message))
                    .orElseGet(() -> new InputException("The kafka settings are wrong: " + message));
        }
    }

    /** Validates the settings of the schema registries, with no connection, and keeps their secrets out of the log. */
    public static void validateRegistries(Configuration configuration) {
        Stream.of(configuration.inputRegistry(), configuration.outputRegistry())
                .flatMap(Optional::stream)
                .forEach(settings -> {
                    RedactedStream.hide(ClientSettings.secrets(settings.resolve(null)));
                    Registry.validate(settings);
                });
    }

    /** Starts processing. Returns false if the command was stopped first. */
    public boolean start(Engine engine, Codecs formats, DataDirectory directory, MeterRegistry registry)
            throws IOException {
        codecs = formats;
        LocalStores.loadRocksDb(directory.root().resolve("native"));
        Optional<String> clusterId = connect(directory);
        if (clusterId.isEmpty()) {
            return false;
        }
        while (!formats.output().ready()) {
            if (!lifetime.sleep(PROBE_PAUSE)) {
                return false;
            }
        }
        Path state = stateOf(clusterId.get(), directory);
        stateFolder = Files.createDirectories(state);
        Properties settings = StreamsSettings.of(
                kafka,
                configuration.capacity(),
                state,
                directory.remember("instance-id", () -> "undercurrent-" + UUID.randomUUID()));
        if (configuration.topics().repartition() > 0) {
            StreamsSettings.forMerging(settings);
        }
        LocalStores stores = new LocalStores(settings);
        stores.deleteUnusable();
        ServiceClients clients =
                new ServiceClients(settings, configuration, cluster().admin(), engine, formats, registry);
        serviceClients = clients;
        try {
            engine.inputHas(topicSetup().statePartitions());
            topicSetup().readSettings(clients.demands());
        } catch (RetriableException e) {
            LOG.debug("The topics' demands will be learned from refusals", e);
        }
        KafkaStreams started = Cluster.create(() -> new SampledStreams(
                ServiceTopology.build(configuration, engine, formats, clients.horizon()), settings, clients));
        streams = started;
        started.setUncaughtExceptionHandler(new ThreadFailures(clients, stores, () -> reachable, lifetime, registry));
        ThreadFailures.silenceRethrows();
        started.setGlobalStateRestoreListener(restore);
        started.setStateListener((now, before) -> {
            if (now == KafkaStreams.State.RUNNING) {
                restore.clear();
            } else if (now == KafkaStreams.State.ERROR) {
                lifetime.fail(new Failure("Kafka Streams stopped with an error; --verbose shows its log"));
            }
        });
        streamsMetrics = new KafkaStreamsMetrics(started);
        started.start();
        stalls = new StallWatch(cluster(), new StallCause(cluster(), configuration.topics()), settings);
        StateWatch stateWatch = new StateWatch(cluster(), clusterId.get(), topicSetup(), stores, engine::hasSeries);
        Future<?> unused = watchdog.scheduleWithFixedDelay(
                () -> watch(stateWatch), 0, PROBE_PAUSE.toMillis(), TimeUnit.MILLISECONDS);
        while (whyNotRunning().isPresent()) {
            if (!lifetime.sleep(Duration.ofMillis(50))) {
                return false;
            }
        }
        streamsMetrics.bindTo(registry);
        return true;
    }

    /** Local state is a copy of one cluster's changelog, and would be wrong for any other's. */
    private static Path stateOf(String clusterId, DataDirectory directory) {
        return directory.root().resolve("state").resolve(clusterId.replaceAll("[^\\w-]", "_"));
    }

    /** Waits until the cluster answers and has the topics, and returns its id. */
    private Optional<String> connect(DataDirectory directory) throws IOException {
        do {
            try {
                cluster = cluster == null ? new Cluster(kafka) : cluster;
                Optional<String> id = cluster.probe();
                if (id.isPresent()) {
                    ownership().requireAtStart();
                    StrandedState.refuse(cluster, stateOf(id.get(), directory));
                    topicSetup().ensureAll();
                    setReachable(true);
                    return id;
                }
            } catch (Cluster.UnresolvedException | RetriableException e) {
                LOG.debug("Not connected yet", e);
            }
            setReachable(false);
        } while (lifetime.sleep(PROBE_PAUSE));
        return Optional.empty();
    }

    private Ownership ownership() {
        return new Ownership(cluster(), configuration.topics());
    }

    private TopicSetup topicSetup() {
        return new TopicSetup(cluster(), configuration.topics(), kafka);
    }

    /** One look at what Streams does not watch, or not soon enough. */
    private void watch(StateWatch state) {
        try {
            Optional<String> found = cluster().probe();
            setReachable(found.isPresent());
            found.ifPresent(state::look);
            replaceLostThread();
            watchProgress(++probes % PROBES_BETWEEN_STALL_CHECKS == 0);
            if (reachable && probes % PROBES_BETWEEN_GROUP_CHECKS == 0) {
                ownership().requireNoOtherMembers();
            }
        } catch (InputException cannotGoOn) {
            lifetime.fail(cannotGoOn);
        } catch (Failure | KafkaException e) {
            setReachable(false);
        }
    }

    private void watchProgress(boolean due) {
        StallWatch watch = Objects.requireNonNull(stalls);
        if (!reachable || restore.describe().isPresent() || whyWaiting().isPresent()) {
            watch.excuse();
        } else if (due) {
            watch.look(Objects.requireNonNull(streams).metadataForLocalThreads().stream()
                    .flatMap(thread -> thread.activeTasks().stream())
                    .flatMap(task -> task.topicPartitions().stream())
                    .collect(Collectors.toSet()));
        }
    }

    /** Streams tries only once to replace a thread, which fails while the broker's name does not resolve. */
    private void replaceLostThread() {
        KafkaStreams running = streams;
        boolean lacking = reachable
                && running != null
                && running.state().isRunningOrRebalancing()
                && running.metadataForLocalThreads().size()
                        < Integer.parseInt(kafka.getOrDefault(StreamsConfig.NUM_STREAM_THREADS_CONFIG, "1")
                                .strip());
        probesLacking = lacking ? probesLacking + 1 : 0;
        if (running != null && probesLacking >= PROBES_BEFORE_REPLACING) {
            probesLacking = 0;
            LOG.warn("A stream thread is missing and is being replaced");
            running.addStreamThread();
        }
    }

    private void setReachable(boolean now) {
        String servers = kafka.get(StreamsConfig.BOOTSTRAP_SERVERS_CONFIG);
        if (reachable && !now && !watchdog.isShutdown()) {
            LOG.warn("No Kafka broker answers at {}. Retrying until one does", servers);
        } else if (now && !reachable) {
            LOG.info("The broker at {} answers", servers);
        }
        reachable = now;
    }

    public Cluster cluster() {
        return Objects.requireNonNull(cluster);
    }

    /** Where this instance keeps what belongs to its cluster. */
    Path stateFolder() {
        return Objects.requireNonNull(stateFolder);
    }

    /** Empty while ticks are being processed. */
    public Optional<String> whyNotReady() {
        return whyWaiting().or(() -> reachable ? stall() : Optional.empty()).or(this::whyNotRunning);
    }

    private Optional<String> whyWaiting() {
        return Optional.ofNullable(codecs).flatMap(Codecs::whyWaiting);
    }

    /** Says so while input waits and nothing is committed. */
    Optional<String> stall() {
        return Optional.ofNullable(stalls).flatMap(StallWatch::describe);
    }

    private Optional<String> whyNotRunning() {
        KafkaStreams running = streams;
        if (!reachable) {
            return Optional.of("no broker answers");
        }
        if (running == null || running.state() != KafkaStreams.State.RUNNING) {
            return restore.describe()
                    .or(() -> Optional.of(
                            running == null
                                    ? "starting"
                                    : running.state().name().toLowerCase(Locale.ROOT)));
        }
        return running.metadataForLocalThreads().stream()
                        .anyMatch(thread -> thread.threadState().equals("RUNNING"))
                ? Optional.empty()
                : Optional.of("no stream thread is running");
    }

    @Override
    public void close() {
        watchdog.shutdownNow();
        if (streamsMetrics != null) {
            streamsMetrics.close();
        }
        KafkaStreams running = streams;
        if (running != null) {
            // Leaving the group hands the partitions to the other instances at once.
            running.close(CloseOptions.timeout(reachable ? CLOSE_TIMEOUT : Duration.ofSeconds(1))
                    .withGroupMembershipOperation(CloseOptions.GroupMembershipOperation.LEAVE_GROUP));
        }
        if (serviceClients != null) {
            serviceClients.close();
        }
        if (cluster != null) {
            cluster.close();
        }
    }
}
