package dev.undercurrent.service.internal.lifecycle;

import io.micrometer.core.instrument.DistributionSummary;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.cumulative.CumulativeDistributionSummary;
import io.micrometer.core.instrument.distribution.DistributionStatisticConfig;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import io.prometheus.metrics.core.metrics.GaugeWithCallback;
import io.prometheus.metrics.core.metrics.Histogram;
import java.util.Arrays;

/**
 * The service's registry. Micrometer rounds each value up to a whole number before it counts it in a bucket, which would put every PIT
 * value in the last. So a summary with a bound below 1 is counted by Prometheus' own histogram.
 */
final class MetricsRegistry extends PrometheusMeterRegistry {
    MetricsRegistry() {
        super(PrometheusConfig.DEFAULT);
    }

    @Override
    public DistributionSummary newDistributionSummary(Meter.Id id, DistributionStatisticConfig config, double scale) {
        double[] bounds = config.getServiceLevelObjectiveBoundaries();
        if (bounds == null || Arrays.stream(bounds).allMatch(bound -> bound >= 1)) {
            return super.newDistributionSummary(id, config, scale);
        }
        String name = getConventionName(id);
        Histogram buckets = Histogram.builder()
                .name(name)
                .help(id.getDescription())
                .classicOnly()
                .classicUpperBounds(bounds)
                .withoutExemplars()
                .register(getPrometheusRegistry());
        DistributionSummary summary = new CumulativeDistributionSummary(id, clock, config, scale, false) {
            @Override
            protected void recordNonNegative(double amount) {
                super.recordNonNegative(amount);
                buckets.observe(amount);
            }
        };
        GaugeWithCallback.builder()
                .name(name + "_max")
                .callback(gauge -> gauge.call(summary.max()))
                .register(getPrometheusRegistry());
        return summary;
    }
}
