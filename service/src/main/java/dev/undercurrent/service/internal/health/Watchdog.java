package dev.undercurrent.service.internal.health;

import dev.undercurrent.serdes.internal.text.InputException;
import dev.undercurrent.service.internal.cluster.Cluster;
import dev.undercurrent.service.internal.cluster.GroupCheck;
import dev.undercurrent.service.internal.process.Failure;
import dev.undercurrent.service.internal.process.Lifetime;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.streams.KafkaStreams;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A thread that looks once a second at what Kafka Streams does not watch, or not soon enough. */
public final class Watchdog implements AutoCloseable {
    public static final Duration PROBE_PAUSE = Duration.ofSeconds(1);
    private static final Logger LOG = LoggerFactory.getLogger(Watchdog.class);
    private static final int PROBES_BEFORE_REPLACING = 15;
    private static final int PROBES_BETWEEN_GROUP_CHECKS = 10;
    private static final int PROBES_BETWEEN_STALL_CHECKS = 5;

    private final ScheduledExecutorService thread =
            Executors.newSingleThreadScheduledExecutor(task -> new Thread(task, "broker-watchdog"));
    private final KafkaStreams streams;
    private final int streamThreads;
    private final Cluster cluster;
    private final Readiness readiness;
    private int probesLacking;
    private long probes;

    /** {@code streamThreads} is how many of them should run. */
    public Watchdog(KafkaStreams streams, int streamThreads, Cluster cluster, Readiness readiness) {
        this.streams = streams;
        this.streamThreads = streamThreads;
        this.cluster = cluster;
        this.readiness = readiness;
    }

    /** Starts to look. A check that finds that the service cannot go on ends its {@code lifetime}. */
    public void start(StateWatch state, StallWatch stalls, GroupCheck group, Lifetime lifetime) {
        Future<?> unused = thread.scheduleWithFixedDelay(
                () -> look(state, stalls, group, lifetime), 0, PROBE_PAUSE.toMillis(), TimeUnit.MILLISECONDS);
    }

    private void look(StateWatch state, StallWatch stalls, GroupCheck group, Lifetime lifetime) {
        try {
            Optional<String> clusterId = cluster.probe();
            setReachable(clusterId.isPresent());
            clusterId.ifPresent(state::look);
            replaceLostThread();
            probes++;
            lookForStall(stalls);
            if (readiness.reachable() && probes % PROBES_BETWEEN_GROUP_CHECKS == 0) {
                group.requireNoOtherMembers();
            }
        } catch (InputException cannotGoOn) {
            lifetime.fail(cannotGoOn);
        } catch (Failure | KafkaException e) {
            setReachable(false);
        } catch (RuntimeException unexpected) {
            // The executor would silently drop a task that throws, and nothing would be watched again.
            if (!thread.isShutdown()) {
                LOG.error("A check of the service's health failed, and will be tried again", unexpected);
            }
        }
    }

    /** Closing interrupts a probe, which says nothing about the broker. */
    private void setReachable(boolean now) {
        if (!thread.isShutdown()) {
            readiness.setReachable(now, cluster.servers());
        }
    }

    /** Time that is spent waiting for a known reason starts no stall, but a stall that has begun ends only with a commit. */
    private void lookForStall(StallWatch stalls) {
        if (readiness.waitsWithReason()) {
            if (!readiness.stalled()) {
                stalls.restartClock();
            }
        } else if (probes % PROBES_BETWEEN_STALL_CHECKS == 0) {
            readiness.setStall(stalls.look(streams.metadataForLocalThreads().stream()
                    .flatMap(each -> each.activeTasks().stream())
                    .flatMap(task -> task.topicPartitions().stream())
                    .collect(Collectors.toSet())));
        }
    }

    /** Streams tries only once to replace a thread, which fails while the broker's name does not resolve. */
    private void replaceLostThread() {
        boolean lacking = readiness.reachable()
                && streams.state().isRunningOrRebalancing()
                && streams.metadataForLocalThreads().size() < streamThreads;
        probesLacking = lacking ? probesLacking + 1 : 0;
        if (probesLacking >= PROBES_BEFORE_REPLACING) {
            probesLacking = 0;
            LOG.warn("A stream thread is missing and is being replaced");
            streams.addStreamThread();
        }
    }

    @Override
    public void close() {
        thread.shutdownNow();
    }
}
