package dev.undercurrent.engine.internal.store;

import dev.undercurrent.engine.internal.rules.ActiveRules;
import dev.undercurrent.engine.internal.stage.Monitor;
import dev.undercurrent.engine.internal.stage.Scheduler;

/** What the stages of one task work with. All tasks share the first four, and the task's driver provides the rest. */
public record TaskContext(
        ActiveRules rules,
        SeriesCache cache,
        SeriesCounts counts,
        Durability durability,
        Records records,
        Scheduler scheduler,
        Monitor monitor) {}
