package dev.undercurrent.topology.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.undercurrent.topology.internal.store.StoreGauges;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.common.Metric;
import org.junit.jupiter.api.Test;

class StoreGaugesTest {
    @Test
    void aStoresGaugesKeepTheirNamesAndShowWhatItsOwnerLastSampled() {
        try (Harness harness = new Harness("series: [{model: auto-level}]")) {
            Map<String, Metric> gauges = new HashMap<>();
            harness.streamsMetrics().stream()
                    .filter(metric -> metric.metricName().group().equals("stream-state-metrics"))
                    .forEach(metric -> gauges.put(metric.metricName().name(), metric));
            assertThat(gauges).containsKeys("uncommitted-bytes", "block-cache-usage", "estimate-num-keys");
            assertThat(gauges.values()).noneMatch(StoreGauges::callsStore);

            Metric keys = gauges.get("estimate-num-keys");
            double atOpening = (Double) keys.metricValue();
            // A sample is taken at a commit, once a second.
            for (int series = 0; series < 100 && (Double) keys.metricValue() <= atOpening; series++) {
                harness.sendRange("s" + series, 0, 1);
                LockSupport.parkNanos(Duration.ofMillis(100).toNanos());
            }
            assertThat((Double) keys.metricValue()).isGreaterThan(atOpening);
        }
    }
}
