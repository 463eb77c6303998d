package dev.undercurrent.topology.internal.client;

import dev.undercurrent.engine.internal.order.WatermarkSource;
import dev.undercurrent.serdes.internal.config.Configuration;
import dev.undercurrent.serdes.internal.config.Topics;
import dev.undercurrent.serdes.internal.registry.Registry;
import dev.undercurrent.topology.internal.ServiceTopology;
import dev.undercurrent.topology.internal.StreamsSettings;
import dev.undercurrent.topology.internal.ingest.Codecs;
import dev.undercurrent.topology.internal.metrics.Meters;
import dev.undercurrent.topology.internal.ordering.BacklogTimes;
import dev.undercurrent.topology.internal.ordering.InputWatcher;
import dev.undercurrent.topology.internal.ordering.TickTimes;
import dev.undercurrent.topology.internal.ordering.WatermarkTracker;
import dev.undercurrent.topology.internal.pacing.StreamThreads;
import dev.undercurrent.topology.internal.task.StreamsEngine;
import io.micrometer.core.instrument.Counter;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.streams.StreamsConfig;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The clients that the service gives Kafka Streams. They see what a topology cannot: offsets, commits and the broker's refusals. */
public final class ServiceClients extends GuardedClients implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(ServiceClients.class);

    /** The work between two chances to commit may take this share of a transaction's timeout. The rest is a margin for timers and the broker. */
    private static final double WORK_SHARE = 0.2;

    /** The watcher only looks for the first record of a partition. */
    private static final Map<String, Object> SMALL_FETCHES = Map.of(
            ConsumerConfig.MAX_PARTITION_FETCH_BYTES_CONFIG, 16 << 10, ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, 50);

    private final StreamsEngine engine;
    private final Codecs codecs;
    private final Optional<InputWatcher> watcher;
    private final OffsetBackup backup;
    private final TopicDemands demands;
    private final FailureStreaks streaks = new FailureStreaks();
    private final Counter lostRecords;
    private final Counter lostTransactions;
    private final long timeoutMillis;

    public ServiceClients(
            Properties settings, Configuration configuration, Admin admin, StreamsEngine engine, Codecs codecs) {
        Topics topics = configuration.topics();
        this.engine = engine;
        this.codecs = codecs;
        StreamsConfig config = new StreamsConfig(settings);
        String application = config.getString(StreamsConfig.APPLICATION_ID_CONFIG);
        backup = new OffsetBackup(ServiceTopology.changelogTopic(application), admin);
        demands = new TopicDemands(ServiceTopology.repartitionTopic(application), topics.rejected());

        Map<String, Object> consumer = config.getMainConsumerConfigs(application, "watcher", 0);
        TickTimes times = new TickTimes(codecs.decoder());
        watcher = topics.repartition() == 0 && configuration.assembly().isEmpty()
                ? Optional.empty()
                : Optional.of(new InputWatcher(
                        admin,
                        topics,
                        application,
                        () -> GrouplessConsumers.like(consumer, SMALL_FETCHES),
                        backlog -> readAhead(backlog, consumer, times)));
        timeoutMillis = StreamsSettings.transactionTimeoutMillis(config).orElse(60_000);
        Meters meters = engine.metrics().meters();
        lostRecords = meters.counter("lost.records", "Input offsets that were deleted before they were read");
        lostTransactions =
                meters.counter("lost.transactions", "Transactions that did not commit, and whose work is done again");
    }

    private BacklogTimes readAhead(WatermarkTracker.Backlog backlog, Map<String, Object> consumer, TickTimes times) {
        try (KafkaConsumer<byte[], byte[]> reader = GrouplessConsumers.like(consumer, Map.of())) {
            return BacklogTimes.read(backlog, reader, record -> {
                while (!codecs.ready(record)) {
                    Registry.pause();
                    if (Thread.interrupted()) {
                        throw new InterruptException("stopped while waiting for a schema");
                    }
                }
                return times.earliest(record);
            });
        }
    }

    /** The watermarks for the task that reads a partition of the repartition topic, or of the input if there is none. */
    public WatermarkSource watermarks(int partition) {
        return watcher.map(input -> input.forPartition(partition)).orElse(WatermarkSource.IN_ORDER);
    }

    public TopicDemands demands() {
        return demands;
    }

    public StreamThreads threads() {
        return engine.threads();
    }

    public FailureStreaks streaks() {
        return streaks;
    }

    @Override
    public Producer<byte[], byte[]> getProducer(Map<String, Object> config) {
        return guard(new ServiceProducer(
                config, backup, demands, threads().ofClient(config), streaks, this::transactionLost));
    }

    private void transactionLost(Duration age) {
        lostTransactions.increment();
        LOG.warn(
                "A transaction was given up after {} ms, and its ticks wait to be processed again{}",
                age.toMillis(),
                age.toMillis() > timeoutMillis
                        ? ". If the broker was not away, raise kafka.transaction.timeout.ms, which is " + timeoutMillis
                        : "");
    }

    @Override
    public Consumer<byte[], byte[]> getConsumer(Map<String, Object> config) {
        double workNanos =
                WORK_SHARE * (double) Duration.ofMillis(timeoutMillis).toNanos();
        return new ServiceConsumer(
                config,
                () -> (int) (workNanos / engine.core().rules().worstTickNanos(System.nanoTime())),
                codecs::ready,
                backup,
                streaks,
                threads(),
                lostRecords);
    }

    @Override
    public void close() {
        watcher.ifPresent(InputWatcher::close);
    }
}
