package example;

import dev.undercurrent.topology.Undercurrent;
import java.util.HashMap;
import java.util.Map;
import java.util.Properties;
import org.apache.kafka.common.Metric;
import org.apache.kafka.common.MetricName;
import org.apache.kafka.common.metrics.KafkaMetric;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.Topology;

/** Kafka Streams whose metrics any thread may read. */
public final class SafeMetrics {
    private SafeMetrics() {}

    public static KafkaStreams streams(Topology topology, Properties settings) {
        KafkaStreams streams = new KafkaStreams(topology, settings, Undercurrent.clients()) {
            @Override
            public Map<MetricName, ? extends Metric> metrics() {
                Map<MetricName, Metric> safe = new HashMap<>(super.metrics());
                safe.values().removeIf(metric -> metric.metricName().group().equals("stream-state-metrics")
                        && !((KafkaMetric) metric).isMeasurable());
                return safe;
            }
        };
        return streams;
    }
}
