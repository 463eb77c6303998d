package dev.undercurrent.cli;

import dev.undercurrent.engine.internal.order.WatermarkSource;
import dev.undercurrent.filters.Progress;
import dev.undercurrent.serdes.internal.config.Configuration;
import dev.undercurrent.serdes.internal.config.Rules;
import dev.undercurrent.topology.internal.ServiceTopology;
import dev.undercurrent.topology.internal.ingest.Codecs;
import dev.undercurrent.topology.internal.task.StreamsEngine;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import org.apache.kafka.streams.Topology;

/** The service's topology, for tests that run it themselves. */
final class Topologies {
    private Topologies() {}

    /** For input that is already in order. */
    static Topology of(Configuration configuration) {
        Rules rules = configuration.rules(Progress.SILENT);
        return ServiceTopology.build(
                configuration,
                new StreamsEngine(configuration, rules, new SimpleMeterRegistry()),
                new Codecs(configuration, rules),
                partition -> WatermarkSource.IN_ORDER);
    }
}
