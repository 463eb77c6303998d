package dev.undercurrent.topology.internal.task;

import dev.undercurrent.engine.internal.Engine;
import dev.undercurrent.engine.internal.store.Durability;
import dev.undercurrent.filters.internal.series.assembly.Assembly;
import dev.undercurrent.serdes.internal.config.Capacity;
import dev.undercurrent.serdes.internal.config.Configuration;
import dev.undercurrent.serdes.internal.config.Rules;
import dev.undercurrent.topology.internal.metrics.IncidentView;
import dev.undercurrent.topology.internal.metrics.PipelineMetrics;
import dev.undercurrent.topology.internal.pacing.StreamThreads;
import dev.undercurrent.topology.internal.store.BoundedRocksDb;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** An engine as Kafka Streams runs it: with its metrics, and the state of each stream thread. All tasks of one instance share it. */
public final class StreamsEngine {
    private static final Logger LOG = LoggerFactory.getLogger(StreamsEngine.class);

    private final Capacity capacity;
    private final Engine core;
    private final PipelineMetrics metrics;
    private final StreamThreads threads = new StreamThreads();
    private final OpenTasks tasks = new OpenTasks();
    private final AtomicBoolean storeMemoryChecked = new AtomicBoolean();

    public StreamsEngine(Configuration configuration, Rules rules, MeterRegistry registry) {
        this(configuration, rules, configuration.assembly(), registry);
    }

    /** With other windows and groups than the configuration's. */
    public StreamsEngine(Configuration configuration, Rules rules, Assembly assembly, MeterRegistry registry) {
        capacity = configuration.capacity();
        core = Engine.of(rules, assembly, capacity, Durability.JOURNALED);
        metrics = new PipelineMetrics(configuration, core, registry);
    }

    public Engine core() {
        return core;
    }

    public PipelineMetrics metrics() {
        return metrics;
    }

    /** The open incidents of the tasks that run here. */
    public IncidentView incidents() {
        return metrics.incidents();
    }

    public StreamThreads threads() {
        return threads;
    }

    public OpenTasks tasks() {
        return tasks;
    }

    /** Says so, once, if the application's own settings leave out the limit that its configuration file sets. */
    void checkStoreMemory(Map<String, Object> streamsSettings) {
        if (!storeMemoryChecked.getAndSet(true)
                && !streamsSettings.containsKey(BoundedRocksDb.BYTES)
                && capacity.storeBytes() != Configuration.defaults().capacity().storeBytes()) {
            LOG.warn(
                    "limits.storeMemory has no effect until Undercurrent.streamsSettings() is among the settings of Kafka Streams");
        }
    }
}
