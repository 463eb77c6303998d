package dev.undercurrent.cli.internal;

import dev.undercurrent.filters.internal.settings.Words;
import dev.undercurrent.serdes.internal.config.Configuration;
import dev.undercurrent.serdes.internal.config.KafkaSettings;
import dev.undercurrent.serdes.internal.config.Rules;
import dev.undercurrent.serdes.internal.config.Topics;
import dev.undercurrent.serdes.internal.state.NewerStateException;
import dev.undercurrent.serdes.internal.text.InputException;
import dev.undercurrent.topology.internal.GuardedClients;
import dev.undercurrent.topology.internal.ServiceTopology;
import dev.undercurrent.topology.internal.StreamsSettings;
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
import java.util.OptionalInt;
import java.util.Properties;
import java.util.UUID;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.FencedInstanceIdException;
import org.apache.kafka.common.errors.RecordTooLargeException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.streams.CloseOptions;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.errors.MissingSourceTopicException;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler.StreamThreadExceptionResponse;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The running topology: it waits for the broker, creates the topics, replaces failed threads and knows if it is ready. */
public final class Service implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Service.class);
    private static final Duration PROBE_PAUSE = Duration.ofSeconds(1);
    private static final int PROBES_BEFORE_REPLACING = 15;
    private static final Duration CLOSE_TIMEOUT = Duration.ofSeconds(20);

    private final Configuration configuration;
    private final Map<String, String> kafka;
    private final Lifetime lifetime;
    private final ScheduledExecutorService watchdog =
            Executors.newSingleThreadScheduledExecutor(task -> new Thread(task, "broker-watchdog"));
    private @Nullable Cluster cluster;
    private @Nullable KafkaStreamsMetrics streamsMetrics;
    private volatile @Nullable KafkaStreams streams;
    private volatile boolean reachable = true;
    private int probesLacking;

    public Service(Configuration configuration, Map<String, String> kafka, Lifetime lifetime) {
        this.configuration = configuration;
        this.kafka = kafka;
        this.lifetime = lifetime;
    }

    /** Has Kafka validate the settings, with no connection. */
    public static void validate(Configuration configuration, Map<String, String> kafka) {
        RedactedStream.hide(KafkaSettings.secrets(kafka));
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

    /** Starts processing. Returns false if the command was stopped first. */
    public boolean start(Rules rules, DataDirectory directory, MeterRegistry registry) throws IOException {
        Optional<String> clusterId = connect();
        if (clusterId.isEmpty()) {
            return false;
        }
        loadRocksDb(directory.root().resolve("native"));
        // Local state is a copy of one cluster's changelog, and would be wrong for any other's.
        Path state = directory.root().resolve("state").resolve(clusterId.get().replaceAll("[^\\w-]", "_"));
        Files.createDirectories(state);
        Properties settings = StreamsSettings.of(
                kafka,
                configuration.capacity(),
                state,
                directory.remember("instance-id", () -> "undercurrent-" + UUID.randomUUID()));
        KafkaStreams started = Cluster.create(() -> new KafkaStreams(
                ServiceTopology.build(configuration, rules, registry), settings, new GuardedClients()));
        streams = started;
        started.setUncaughtExceptionHandler(this::onThreadFailure);
        started.setStateListener((state1, before) -> {
            if (state1 == KafkaStreams.State.ERROR) {
                lifetime.fail(new Failure("Kafka Streams stopped with an error; --verbose shows its log"));
            }
        });
        streamsMetrics = new KafkaStreamsMetrics(started);
        started.start();
        Future<?> unused =
                watchdog.scheduleWithFixedDelay(this::watch, 0, PROBE_PAUSE.toMillis(), TimeUnit.MILLISECONDS);
        while (whyNotReady().isPresent()) {
            if (!lifetime.sleep(Duration.ofMillis(50))) {
                return false;
            }
        }
        streamsMetrics.bindTo(registry);
        return true;
    }

    /** RocksDB would otherwise leave a copy of its library in the temporary folder at every kill. */
    private static void loadRocksDb(Path folder) throws IOException {
        try {
            org.rocksdb.NativeLibraryLoader.getInstance()
                    .loadLibrary(Files.createDirectories(folder).toString());
        } catch (UnsatisfiedLinkError folderForbidsPrograms) {
            org.rocksdb.RocksDB.loadLibrary();
        }
    }

    /** Waits until the cluster answers and has the topics, and returns its id. */
    private Optional<String> connect() {
        do {
            try {
                cluster = cluster == null ? new Cluster(kafka) : cluster;
                Optional<String> id = cluster.probe();
                if (id.isPresent()) {
                    Topics topics = configuration.topics();
                    cluster.ensureTopics(topics.partitions(), topics.input(), topics.output(), topics.rejected());
                    requireSamePartitions(cluster);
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

    /** State lives in the partition of its series, so a change in their number would lose track of all of it. */
    private void requireSamePartitions(Cluster connected) {
        Topics topics = configuration.topics();
        String application =
                kafka.getOrDefault(StreamsConfig.APPLICATION_ID_CONFIG, StreamsSettings.DEFAULT_APPLICATION_ID);
        String repartition = ServiceTopology.repartitionTopic(application);
        if (topics.repartition() == 0 && connected.partitions(repartition).isPresent()) {
            throw new InputException(
                    "This configuration does not repartition, but ticks may still wait in " + repartition
                            + ". Set topics.repartition again, or delete that topic once the service has caught up");
        }
        OptionalInt stored = connected.partitions(ServiceTopology.changelogTopic(application));
        int wanted = topics.repartition() > 0
                ? topics.repartition()
                : connected.partitions(topics.input()).orElse(topics.partitions());
        if (stored.isPresent() && stored.getAsInt() != wanted) {
            throw new InputException("The state of " + application + " is in " + stored.getAsInt() + " partitions, but "
                    + (topics.repartition() > 0 ? "topics.repartition is " : "the topic " + topics.input() + " has ")
                    + wanted
                    + ". To keep the state, set topics.repartition to " + stored.getAsInt()
                    + "; to start afresh, change kafka.application.id");
        }
    }

    private void watch() {
        try {
            setReachable(cluster().probe().isPresent());
            replaceLostThread();
        } catch (Failure | KafkaException e) {
            setReachable(false);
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

    private StreamThreadExceptionResponse onThreadFailure(Throwable e) {
        Optional<Throwable> fatal = Failure.causes(e).filter(Service::isFatal).findFirst();
        if (fatal.isPresent()) {
            lifetime.fail(new Failure("Stopped: "
                    + Words.printable(
                            fatal.get() instanceof Error
                                    ? fatal.get().toString()
                                    : String.valueOf(fatal.get().getMessage()))));
            return StreamThreadExceptionResponse.SHUTDOWN_CLIENT;
        }
        LOG.warn("A stream thread failed and is being replaced: {}", Failure.rootMessage(e));
        LockSupport.parkNanos(PROBE_PAUSE.toNanos());
        return StreamThreadExceptionResponse.REPLACE_THREAD;
    }

    /** Whether a new thread would only meet the same again. */
    private static boolean isFatal(Throwable cause) {
        return Stream.of(
                                Error.class,
                                NewerStateException.class,
                                InputException.class,
                                ConfigException.class,
                                AuthenticationException.class,
                                AuthorizationException.class,
                                FencedInstanceIdException.class,
                                RecordTooLargeException.class,
                                MissingSourceTopicException.class)
                        .anyMatch(type -> type.isInstance(cause))
                || String.valueOf(cause.getMessage()).contains("has invalid partitions");
    }

    public Cluster cluster() {
        return Objects.requireNonNull(cluster);
    }

    /** Empty while ticks are being processed. */
    public Optional<String> whyNotReady() {
        KafkaStreams running = streams;
        if (!reachable) {
            return Optional.of("no broker answers");
        }
        if (running == null || running.state() != KafkaStreams.State.RUNNING) {
            return Optional.of(
                    running == null ? "starting" : running.state().name().toLowerCase(Locale.ROOT));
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
        if (cluster != null) {
            cluster.close();
        }
    }
}
