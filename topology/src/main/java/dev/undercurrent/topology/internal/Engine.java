package dev.undercurrent.topology.internal;

import dev.undercurrent.serdes.internal.config.Capacity;
import dev.undercurrent.serdes.internal.config.Configuration;
import dev.undercurrent.serdes.internal.config.Rules;
import dev.undercurrent.serdes.internal.state.StoredRule;
import dev.undercurrent.serdes.internal.text.RejectedException;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What all of one instance's tasks share: the rules, the cache of live series, the limits and the metrics. */
public final class Engine {
    private static final Logger LOG = LoggerFactory.getLogger(Engine.class);

    private final Map<String, TickCost> costs = new ConcurrentHashMap<>();
    private final Map<String, StoredRule> byFingerprint = new ConcurrentHashMap<>();
    private final Capacity capacity;
    private final SeriesCache cache;
    private final PipelineMetrics metrics;
    private final SeriesGauges gauges;
    private final Suspects suspects;
    private final AtomicInteger seriesCount = new AtomicInteger();
    private final AtomicBoolean storeMemoryChecked = new AtomicBoolean();
    private volatile RuleBook book;

    public Engine(Configuration configuration, Rules rules, MeterRegistry registry) {
        capacity = configuration.capacity();
        book = register(new RuleBook(rules));
        cache = new SeriesCache(capacity.cacheBytes(), registry);
        metrics = new PipelineMetrics(registry, seriesCount);
        gauges = new SeriesGauges(configuration.metrics(), registry);
        suspects = new Suspects(registry);
    }

    private RuleBook register(RuleBook rules) {
        rules.all().forEach(rule -> byFingerprint.put(rule.fingerprint(), rule));
        return rules;
    }

    /** Puts other rules in force, and returns whether they differ. Each series moves over at its next tick, as after a restart. */
    public boolean replaceRules(Rules rules) {
        RuleBook next = new RuleBook(rules);
        if (next.sameAs(book)) {
            return false;
        }
        book = register(next);
        return true;
    }

    RuleBook book() {
        return book;
    }

    TickCost cost(StoredRule rule) {
        return costs.computeIfAbsent(rule.fingerprint(), any -> new TickCost());
    }

    /** The most that one tick may take, by the steps that have been timed so far. */
    public double worstTickNanos() {
        double worst = 0;
        for (TickCost cost : costs.values()) {
            worst = Math.max(worst, cost.worstNanos());
        }
        return worst;
    }

    /** The rule with this fingerprint, built from what {@code json} gives if it is not a current one. */
    StoredRule byFingerprint(String fingerprint, Supplier<byte[]> json) {
        return byFingerprint.computeIfAbsent(
                fingerprint, unknown -> StoredRule.read(json.get(), book.rules().all()));
    }

    /** Says so, once, if the application's own settings leave out the limit that its configuration file sets. */
    void checkStoreMemory(Map<String, Object> streamsSettings) {
        if (!storeMemoryChecked.getAndSet(true)
                && !streamsSettings.containsKey(BoundedRocksDb.BYTES)
                && capacity.storeBytes() != Configuration.defaults().capacity().storeBytes()) {
            LOG.warn(
                    "limits.storeMemory has no effect until Undercurrent.streamsSettings() is among the settings of Kafka Streams");
        }
    }

    void requireRoomForSeries() throws RejectedException {
        if (seriesCount.get() >= capacity.maxSeries()) {
            throw capacity.tooManySeries();
        }
    }

    int maxSeries() {
        return capacity.maxSeries();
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

    Suspects suspects() {
        return suspects;
    }

    /** For each reason that has had any. */
    public List<RecentRejections> rejections() {
        return metrics.recentRejections();
    }
}
