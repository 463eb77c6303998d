package dev.undercurrent.engine.internal.store;

import dev.undercurrent.engine.internal.rules.ActiveRules;
import dev.undercurrent.engine.internal.rules.CounterWatch;
import dev.undercurrent.engine.internal.stage.Monitor;
import dev.undercurrent.engine.internal.stage.Scheduler;
import dev.undercurrent.filters.internal.series.assembly.Assembly;

/** What the stages of one task work with. The rules, the assembly, the cache and the counts are the engine's, and the store, the scheduler and the monitor come from the task's driver. */
public record TaskContext(
        ActiveRules rules,
        Assembly assembly,
        SeriesCache cache,
        SeriesCounts counts,
        Durability durability,
        CounterWatch counters,
        StoredRecords records,
        Scheduler scheduler,
        Monitor monitor) {}
