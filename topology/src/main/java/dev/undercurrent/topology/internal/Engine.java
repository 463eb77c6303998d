package dev.undercurrent.topology.internal;

import dev.undercurrent.filters.Rule;
import dev.undercurrent.serdes.internal.config.Capacity;
import dev.undercurrent.serdes.internal.config.Rules;
import dev.undercurrent.serdes.internal.config.SeriesMetrics;
import dev.undercurrent.serdes.internal.state.StoredRule;
import dev.undercurrent.serdes.internal.text.RejectedException;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.Supplier;

/** What all of one instance's tasks share: the rules, the cache of live series, the limits and the metrics. */
public final class Engine {
    private final Rules rules;
    private final Map<Rule, StoredRule> stored = new HashMap<>();
    private final Map<String, StoredRule> byFingerprint = new ConcurrentHashMap<>();
    private final Capacity capacity;
    private final SeriesCache cache;
    private final PipelineMetrics metrics;
    private final SeriesGauges gauges;
    private final AtomicInteger seriesCount = new AtomicInteger();

    public Engine(Rules rules, Capacity capacity, SeriesMetrics gauged, MeterRegistry registry) {
        this.rules = rules;
        this.capacity = capacity;
        for (Rule rule : rules.all()) {
            StoredRule form = new StoredRule(rule);
            stored.put(rule, form);
            byFingerprint.put(form.fingerprint(), form);
        }
        cache = new SeriesCache(capacity.cacheBytes(), registry);
        metrics = new PipelineMetrics(registry, seriesCount);
        gauges = new SeriesGauges(gauged, registry);
    }

    Rules rules() {
        return rules;
    }

    StoredRule stored(Rule rule) {
        return Objects.requireNonNull(stored.get(rule));
    }

    /** The rule with this fingerprint, built from what {@code json} gives if it is not a current one. */
    StoredRule byFingerprint(String fingerprint, Supplier<byte[]> json) {
        return byFingerprint.computeIfAbsent(fingerprint, unknown -> StoredRule.read(json.get(), rules.all()));
    }

    /** The shortest of a duration that some rules set. */
    Optional<Duration> shortest(Function<Rule, Optional<Duration>> setting) {
        return rules.all().stream()
                .flatMap(rule -> setting.apply(rule).stream())
                .min(Comparator.naturalOrder());
    }

    void requireRoomForSeries() throws RejectedException {
        if (seriesCount.get() >= capacity.maxSeries()) {
            throw capacity.tooManySeries();
        }
    }

    void countSeries(int change) {
        seriesCount.addAndGet(change);
    }

    SeriesCache cache() {
        return cache;
    }

    PipelineMetrics metrics() {
        return metrics;
    }

    SeriesGauges gauges() {
        return gauges;
    }
}
