package dev.undercurrent.engine.internal;

import dev.undercurrent.engine.internal.route.Router;
import dev.undercurrent.engine.internal.rules.ActiveRules;
import dev.undercurrent.engine.internal.rules.CounterWatch;
import dev.undercurrent.engine.internal.stage.Monitor;
import dev.undercurrent.engine.internal.stage.Output;
import dev.undercurrent.engine.internal.stage.Scheduler;
import dev.undercurrent.engine.internal.stage.Stage;
import dev.undercurrent.engine.internal.store.Durability;
import dev.undercurrent.engine.internal.store.SeriesCache;
import dev.undercurrent.engine.internal.store.SeriesCounts;
import dev.undercurrent.engine.internal.store.StoredRecords;
import dev.undercurrent.engine.internal.store.TaskContext;
import dev.undercurrent.engine.internal.store.WriteBuffer;
import dev.undercurrent.filters.internal.series.assembly.Assembly;
import dev.undercurrent.serdes.internal.config.Capacity;
import dev.undercurrent.serdes.internal.config.Rules;

/**
 * What all tasks of one process share: the rules, the windows and groups, the cache of live series and the limit on their number. A driver makes one engine, and then
 * a {@link Task} for each group of series that one thread feeds. Thread-safe.
 */
public record Engine(
        ActiveRules rules,
        Assembly assembly,
        SeriesCache cache,
        SeriesCounts counts,
        Durability durability,
        CounterWatch counters) {
    public static Engine of(Rules rules, Assembly assembly, Capacity capacity, Durability durability) {
        SeriesCache cache = new SeriesCache(capacity.cacheBytes(), durability);
        return new Engine(
                new ActiveRules(rules),
                assembly,
                cache,
                new SeriesCounts(capacity, cache),
                durability,
                new CounterWatch());
    }

    /** What the stages of one task work with, given what its driver provides. */
    public TaskContext context(WriteBuffer store, Scheduler scheduler, Monitor monitor) {
        return new TaskContext(
                rules, assembly, cache, counts, durability, counters, new StoredRecords(store), scheduler, monitor);
    }

    /** The stage that gives each decoded input its key. */
    public <S> Router<S> router(Stage<S> next, Output<S> output) {
        return new Router<>(assembly, series -> rules.find(series).isPresent(), next, output);
    }
}
