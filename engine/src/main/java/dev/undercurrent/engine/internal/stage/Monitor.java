package dev.undercurrent.engine.internal.stage;

import dev.undercurrent.filters.Incident;
import dev.undercurrent.filters.StepFailure;
import java.util.List;

/** Hears what one task does besides giving results, for metrics and logs. */
public interface Monitor {
    /** A model threw an exception. The results tell what became of the tick, and this tells where the exception was thrown. */
    void stepFailed(StepFailure failure);

    /** A sentence for a person, such as that a member of a group has never had a tick. */
    default void caution(String message) {}

    default void stepped(long nanos) {}

    default void cacheSearched(boolean hit) {}

    default void snapshotWritten(int bytes) {}

    /** A series was loaded from a snapshot and a tail of this many ticks. */
    default void replayed(int ticks) {}

    default void damagedStateSetAside(String name, String why) {}

    /** The store held this series when the task started. */
    default void seriesFound(String name) {}

    /** A new series has accepted its first tick. */
    default void seriesBegan(String name) {}

    default void seriesReset(String name) {}

    default void seriesRuleChanged(String name) {}

    default void seriesExpired(String name) {}

    /** A series has these incidents open, and no others. It is said when the task starts, after each change, and at times in between. */
    default void incidentsOpen(String name, List<Incident> open) {}

    /** The series whose open incidents it wants to be told again, because it had no room for them and now has. */
    default List<String> seriesWithIncidentsToAdd() {
        return List.of();
    }
}
