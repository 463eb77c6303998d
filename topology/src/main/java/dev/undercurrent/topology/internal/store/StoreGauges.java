package dev.undercurrent.topology.internal.store;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.Metric;
import org.apache.kafka.common.metrics.KafkaMetric;
import org.apache.kafka.common.metrics.Measurable;
import org.apache.kafka.common.metrics.MetricConfig;
import org.apache.kafka.common.metrics.Metrics;
import org.apache.kafka.streams.processor.TaskId;

/**
 * Makes one store's gauges safe to read from any thread.
 *
 * <p>Streams' own gauges call into RocksDB on the reader's thread, which kills the JVM if the store is being closed or has been. So each is
 * replaced, under the same name, by a sample that the thread which owns the store takes. That covers JMX and every other reporter too.
 */
public final class StoreGauges {
    private static final String GROUP = "stream-state-metrics";
    private static final long SAMPLE_NANOS = Duration.ofSeconds(1).toNanos();

    private static final class Sample implements Measurable {
        private final KafkaMetric source;
        private volatile double value;

        Sample(KafkaMetric source) {
            this.source = source;
            take();
        }

        void take() {
            value = source.metricValue() instanceof Number number ? number.doubleValue() : Double.NaN;
        }

        @Override
        public double measure(MetricConfig config, long now) {
            return value;
        }
    }

    private final Metrics registry;
    private final List<Sample> samples = new ArrayList<>();
    private long sampledAt = System.nanoTime();

    /** Replaces the gauges of a store that the calling thread has just opened. */
    StoreGauges(Metrics registry, TaskId task, String store) {
        this.registry = registry;
        Map<String, String> tags = Map.of(
                "thread-id", Thread.currentThread().getName(), "task-id", task.toString(), "rocksdb-state-id", store);
        for (KafkaMetric gauge : List.copyOf(registry.metrics().values())) {
            if (callsStore(gauge) && gauge.metricName().tags().equals(tags)) {
                Sample sample = new Sample(gauge);
                samples.add(sample);
                registry.removeMetric(gauge.metricName());
                registry.addMetric(gauge.metricName(), gauge.config(), sample);
            }
        }
    }

    /**
     * Whether a metric is one of Streams' own gauges of a store. Those of our stores exist only while the store opens, but a reader that copies
     * the metrics in that moment must still leave them out.
     */
    public static boolean callsStore(Metric metric) {
        return metric.metricName().group().equals(GROUP) && metric instanceof KafkaMetric own && !own.isMeasurable();
    }

    /** Takes new samples, at most once a second. Only the thread that owns the store may call it. */
    void refresh() {
        if (System.nanoTime() - sampledAt > SAMPLE_NANOS) {
            sampledAt = System.nanoTime();
            samples.forEach(Sample::take);
        }
    }

    /** Streams removes a store's gauges only if the thread that closes it is the one that opened it. */
    void close() {
        samples.forEach(sample -> registry.removeMetric(sample.source.metricName()));
        samples.clear();
    }
}
