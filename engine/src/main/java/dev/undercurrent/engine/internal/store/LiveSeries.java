package dev.undercurrent.engine.internal.store;

import dev.undercurrent.engine.internal.rules.RuleBook;
import dev.undercurrent.engine.internal.rules.TickCost;
import dev.undercurrent.filters.Incident;
import dev.undercurrent.filters.Series;
import dev.undercurrent.filters.Tick;
import dev.undercurrent.serdes.internal.state.StoredIncidents;
import dev.undercurrent.serdes.internal.state.StoredRule;
import dev.undercurrent.serdes.internal.state.StoredSeries;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A series on the heap, and how far its stored form has got. */
public final class LiveSeries extends Cached {
    private static final int BYTES_AROUND_SERIES = 600;
    private static final int BYTES_PER_HELD_TICK = 250;

    final StoredRule rule;
    final Series series;
    final TickCost cost;

    /** The rules under which {@link #rule} was last found to be its rule. */
    @Nullable
    RuleBook book;

    /** While it is true, a step that fails has been logged before, and an incident has been published before. */
    boolean replaying;

    /** What a small series has done since it was last stored, as the entries of a tail. */
    final List<Optional<Tick>> unsaved = new ArrayList<>(0);

    /** The buffer's count of flushes at its latest tick. Until it has had one here, it is taken to be busy. */
    long tickedAtFlush = Long.MAX_VALUE;

    /** The number of its latest snapshot, or 0 if it has none. */
    long generation;

    int snapshotBytes;
    int snapshotParts;

    /** The number of entries since the snapshot. */
    int tailLength;

    /** The last page of them, as stored. */
    byte[] page = {};

    /** The time that the tail's steps took on this instance. */
    long tailNanos;

    /** As last stored; null if it has to be. */
    StoredSeries.@Nullable Activity activity;

    LiveSeries(String name, StoredRule rule, Series series, TaskContext context, IncidentIndex incidents) {
        super(name);
        cost = context.rules().cost(rule);
        this.rule = rule;
        this.series = series;
        series.onFailure(failure -> {
            if (!replaying) {
                context.monitor().stepFailed(failure);
            }
        });
        series.onIncident(incident -> {
            if (!replaying) {
                incidents.add(incident);
            }
        });
    }

    /** Its open incidents, as they are stored. */
    StoredIncidents incidents() {
        List<Incident> open = series.openIncidents();
        return open.isEmpty() ? StoredIncidents.NONE : new StoredIncidents(rule.fingerprint(), open);
    }

    public Series series() {
        return series;
    }

    /** Whether it has yet to accept its first tick, and so is neither stored nor cached. */
    boolean isNew() {
        return generation == 0 && cachedWeight == 0;
    }

    /** The size of the state, which the rule only estimates. */
    long stateBytes() {
        return Math.max(rule.rule().bytesPerSeries(), snapshotBytes);
    }

    @Override
    int weight() {
        long state = Math.max(series.heapBytes(), snapshotBytes);
        return Math.toIntExact(BYTES_AROUND_SERIES + state + (long) BYTES_PER_HELD_TICK * series.held());
    }
}
