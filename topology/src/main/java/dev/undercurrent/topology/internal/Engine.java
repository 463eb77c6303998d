package dev.undercurrent.topology.internal;

import dev.undercurrent.serdes.internal.config.Capacity;
import dev.undercurrent.serdes.internal.config.Configuration;
import dev.undercurrent.serdes.internal.config.Rules;
import dev.undercurrent.serdes.internal.state.StoredRule;
import dev.undercurrent.serdes.internal.text.RejectedException;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.Iterator;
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

    /** The heap of a series that waits to be merged, with a name of 30 characters and ticks from three partitions. */
    private static final long BYTES_PER_MERGING_SERIES = 400;

    /** The cache is resized only when their number has changed by about this many, since that takes its lock. */
    private static final int MERGING_STEP = 4096;

    private final Map<String, TickCost> costs = new ConcurrentHashMap<>();
    private final Map<String, StoredRule> byFingerprint = new ConcurrentHashMap<>();
    private final Capacity capacity;
    private final SeriesCache cache;
    private final PipelineMetrics metrics;
    private final SeriesGauges gauges;
    private final Suspects suspects;
    private final SplitSeries splits;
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
        splits = new SplitSeries(configuration.topics().repartition() > 0, registry);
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
        byFingerprint.keySet().removeIf(fingerprint -> !next.has(fingerprint) && !costs.containsKey(fingerprint));
        return true;
    }

    RuleBook book() {
        return book;
    }

    TickCost cost(StoredRule rule) {
        return costs.computeIfAbsent(rule.fingerprint(), any -> new TickCost());
    }

    /**
     * The most that one tick may take, by the steps that have been timed so far. A rule that is no longer in force counts only while series still
     * replay their tails under it, and is then forgotten.
     *
     * @param now by {@link System#nanoTime}
     */
    public double worstTickNanos(long now) {
        double worst = 0;
        for (Iterator<Map.Entry<String, TickCost>> each = costs.entrySet().iterator(); each.hasNext(); ) {
            Map.Entry<String, TickCost> cost = each.next();
            if (book.has(cost.getKey()) || cost.getValue().isInUse(now)) {
                worst = Math.max(worst, cost.getValue().worstNanos());
            } else {
                each.remove();
                byFingerprint.remove(cost.getKey());
            }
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

    public boolean hasSeries() {
        return seriesCount.get() > 0;
    }

    int maxSeries() {
        return capacity.maxSeries();
    }

    void countSeries(int change) {
        seriesCount.addAndGet(change);
    }

    /** Counts the series that wait to be merged. A backlog can make them all wait, so their heap comes out of the cache's. */
    void countMerging(int change) {
        int count = metrics.merging(change);
        if (count / MERGING_STEP != (count - change) / MERGING_STEP) {
            cache.leave(BYTES_PER_MERGING_SERIES * MERGING_STEP * (count / MERGING_STEP));
        }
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

    SplitSeries splits() {
        return splits;
    }

    /** Tells it the input's number of partitions, from which it can tell how producers hash their keys. */
    public void inputHas(int partitions) {
        splits.inputHas(partitions);
    }

    Suspects suspects() {
        return suspects;
    }

    /** For each reason that has had any. */
    public List<RecentRejections> rejections() {
        return metrics.recentRejections();
    }
}
