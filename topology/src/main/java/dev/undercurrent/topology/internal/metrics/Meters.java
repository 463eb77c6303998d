package dev.undercurrent.topology.internal.metrics;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import java.util.function.Supplier;

/** Registers our counters and gauges, each under the project's prefix. */
public record Meters(MeterRegistry registry) {
    public static final String PREFIX = "undercurrent.";

    /** {@code tags} are keys and values in turn. */
    public Counter counter(String name, String description, String... tags) {
        return Counter.builder(PREFIX + name)
                .description(description)
                .tags(tags)
                .register(registry);
    }

    public void gauge(String name, String description, Supplier<Number> value) {
        gauge(name, description, Tags.empty(), value);
    }

    public Gauge gauge(String name, String description, Tags tags, Supplier<Number> value) {
        return Gauge.builder(PREFIX + name, value)
                .description(description)
                .tags(tags)
                .register(registry);
    }
}
