package dev.undercurrent.topology.internal.metrics;

import dev.undercurrent.filters.Estimate;
import dev.undercurrent.filters.Event;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import java.time.Duration;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;

/** Metrics of the series that most need a look, and of the latest events. They are few, and any series can be among them. */
final class AttentionMetrics {
    private static final int MOST_SERIES = 20;
    private static final int MOST_EVENTS = 50;

    /** All but one tick in a hundred are less surprising than this, and cost nothing here. */
    private static final double LEAST_SURPRISE = 2;

    /** A series that has not been surprising for this long is dropped. */
    private static final long KEPT_MILLIS = Duration.ofHours(1).toMillis();

    private static final class Entry<T> {
        volatile T value;
        final Gauge gauge;

        Entry(T first, Function<Entry<T>, Gauge> register) {
            value = first;
            gauge = register.apply(this);
        }
    }

    private final MeterRegistry registry;
    private final Map<Event.Kind, Counter> counts = new EnumMap<>(Event.Kind.class);
    private final Map<String, Entry<Attention>> series = new HashMap<>();

    /** By series and kind, oldest first. */
    private final Map<Tags, Entry<Long>> events = new LinkedHashMap<>();

    AttentionMetrics(MeterRegistry registry) {
        this.registry = registry;
        for (Event.Kind kind : Event.Kind.values()) {
            counts.put(
                    kind,
                    Counter.builder("undercurrent.events")
                            .description("Events")
                            .tag("kind", kind.label())
                            .register(registry));
        }
    }

    void see(Estimate estimate, long now) {
        double surprise = estimate.surprise().orElse(0);
        boolean incident = estimate.lostTrack() || !estimate.events().isEmpty();
        if (incident || surprise >= LEAST_SURPRISE) {
            rank(estimate.series(), new Attention(surprise, incident, now));
        }
    }

    private synchronized void rank(String name, Attention attention) {
        Entry<Attention> known = series.get(name);
        if (known != null) {
            known.value = known.value.or(attention);
            return;
        }
        long now = attention.at();
        Map.Entry<String, Entry<Attention>> least = series.entrySet().stream()
                .min(Comparator.comparingDouble(each -> each.getValue().value.weight(now)))
                .orElse(null);
        if (least != null
                && (series.size() == MOST_SERIES || now - least.getValue().value.at() > KEPT_MILLIS)) {
            if (least.getValue().value.weight(now) >= attention.weight(now)) {
                return;
            }
            registry.remove(least.getValue().gauge);
            series.remove(least.getKey());
        }
        series.put(
                name,
                new Entry<>(
                        attention,
                        entry -> Gauge.builder("undercurrent.top.surprise", () -> entry.value.surprise())
                                .description("The worst recent surprise of a series that needs a look")
                                .tag("series", name)
                                .register(registry)));
    }

    synchronized void note(Event event, long timestamp) {
        Objects.requireNonNull(counts.get(event.kind())).increment();
        Tags tags = Tags.of("series", event.series(), "kind", event.kind().label());
        Entry<Long> latest = events.remove(tags);
        if (latest == null) {
            latest = new Entry<>(
                    timestamp,
                    entry -> Gauge.builder("undercurrent.last.event.timestamp.seconds", () -> entry.value / 1000.0)
                            .description("When a series last had an event of a kind")
                            .tags(tags)
                            .register(registry));
        }
        latest.value = timestamp;
        events.put(tags, latest);
        if (events.size() > MOST_EVENTS) {
            registry.remove(Objects.requireNonNull(
                            events.remove(events.keySet().iterator().next()))
                    .gauge);
        }
    }
}
