package dev.undercurrent.engine.internal;

import dev.undercurrent.engine.internal.rules.ActiveRules;
import dev.undercurrent.engine.internal.stage.Monitor;
import dev.undercurrent.engine.internal.stage.Scheduler;
import dev.undercurrent.engine.internal.store.ActivityIndex;
import dev.undercurrent.engine.internal.store.Durability;
import dev.undercurrent.engine.internal.store.Records;
import dev.undercurrent.engine.internal.store.SeriesCache;
import dev.undercurrent.engine.internal.store.SeriesCounts;
import dev.undercurrent.engine.internal.store.SeriesStore;
import dev.undercurrent.engine.internal.store.TaskSeries;
import dev.undercurrent.serdes.internal.config.Capacity;
import dev.undercurrent.serdes.internal.config.Rules;

/**
 * What all tasks of one process share: the rules, the cache of live series and the limit on their number. A driver makes one engine, and then
 * a {@link Task} for each group of series that one thread feeds. Thread-safe.
 */
public final class Engine {
    private final ActiveRules rules;
    private final SeriesCache cache;
    private final SeriesCounts counts;
    private final Durability durability;

    public Engine(Rules rules, Capacity capacity, Durability durability) {
        this.rules = new ActiveRules(rules);
        this.durability = durability;
        cache = durability == Durability.JOURNALED
                ? SeriesCache.bounded(capacity.cacheBytes())
                : SeriesCache.unbounded();
        counts = new SeriesCounts(capacity, cache);
    }

    public ActiveRules rules() {
        return rules;
    }

    public SeriesCache cache() {
        return cache;
    }

    public SeriesCounts counts() {
        return counts;
    }

    /** The series that a store holds. */
    TaskSeries seriesIn(Records records, Scheduler clock, Monitor monitor) {
        return new TaskSeries(
                new SeriesStore(records, rules, durability, clock, monitor),
                new ActivityIndex(records, rules, counts, monitor, clock.now()),
                rules,
                cache,
                counts,
                monitor);
    }
}
