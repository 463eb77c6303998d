package dev.undercurrent.service.internal.lifecycle;

import dev.undercurrent.topology.internal.store.StoreGauges;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Properties;
import org.apache.kafka.common.Metric;
import org.apache.kafka.common.MetricName;
import org.apache.kafka.streams.KafkaClientSupplier;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.Topology;

/** Kafka Streams, whose metrics leave out any gauge that would call into a store. Micrometer keeps its copy of them for a minute. */
final class SampledStreams extends KafkaStreams {
    SampledStreams(Topology topology, Properties settings, KafkaClientSupplier clients) {
        super(topology, settings, clients);
    }

    @Override
    public Map<MetricName, ? extends Metric> metrics() {
        Map<MetricName, Metric> safe = new LinkedHashMap<>(super.metrics());
        safe.values().removeIf(StoreGauges::callsStore);
        return safe;
    }
}
