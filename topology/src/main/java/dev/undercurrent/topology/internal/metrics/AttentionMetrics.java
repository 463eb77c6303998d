package dev.undercurrent.topology.internal.metrics;

import dev.undercurrent.filters.Estimate;
import dev.undercurrent.filters.Event;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Tags;
import java.time.Duration;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToDoubleFunction;

/** Metrics of the series that most need a look, and of the latest events. They are few, and any series can be among them. */
final class AttentionMetrics {
    private static final int MOST_SERIES = 20;
    private static final int MOST_EVENTS = 50;

    /** All but one tick in a hundred are less surprising than this, and cost nothing here. */
    private static final double LEAST_SURPRISE = 2;

    /** A series that has not been surprising for this long is dropped. */
    private static final long KEPT_MILLIS = Duration.ofHours(1).toMillis();

    /** A value, and the gauge that shows it. */
    private final class Entry<T> {
        volatile T value;
        final Gauge gauge;

        Entry(T first, String name, String description, Tags tags, ToDoubleFunction<T> shown) {
            value = first;
            gauge = meters.gauge(name, description, tags, () -> shown.applyAsDouble(value));
        }
    }

    private final Meters meters;
    private final Map<Event.Kind, Counter> counts = new EnumMap<>(Event.Kind.class);
    private final Map<String, Entry<Attention>> series = new HashMap<>();

    /** By series and kind, oldest first. */
    private final Map<Tags, Entry<Long>> events = new LinkedHashMap<>();

    AttentionMetrics(Meters meters) {
        this.meters = meters;
        for (Event.Kind kind : Event.Kind.values()) {
            counts.put(kind, meters.counter("events", "Events", "kind", kind.label()));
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
            meters.registry().remove(least.getValue().gauge);
            series.remove(least.getKey());
        }
        String description = "The worst recent surprise of a series that needs a look";
        series.put(
                name,
                new Entry<>(attention, "top.surprise", description, Tags.of("series", name), Attention::surprise));
    }

    synchronized void note(Event event, long timestamp) {
        Objects.requireNonNull(counts.get(event.kind())).increment();
        Tags tags = Tags.of("series", event.series(), "kind", event.kind().label());
        Entry<Long> latest = events.remove(tags);
        if (latest == null) {
            String description = "When a series last had an event of a kind";
            latest = new Entry<>(timestamp, "last.event.timestamp.seconds", description, tags, at -> at / 1000.0);
        }
        latest.value = timestamp;
        events.put(tags, latest);
        if (events.size() > MOST_EVENTS) {
            Tags oldest = events.keySet().iterator().next();
            meters.registry().remove(Objects.requireNonNull(events.remove(oldest)).gauge);
        }
    }
}
