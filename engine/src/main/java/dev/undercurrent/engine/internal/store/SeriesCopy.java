package dev.undercurrent.engine.internal.store;

import dev.undercurrent.filters.Rule;
import dev.undercurrent.filters.Series;
import dev.undercurrent.filters.Tick;
import dev.undercurrent.serdes.internal.state.StoredRule;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A series as its task had it at one moment. Taking it costs the task's thread only the copying of bytes. The rest of the work is in
 * {@link #revive}, which any thread may call.
 */
public final class SeriesCopy {
    private final String name;
    private final StoredRule ranUnder;
    private final StoredRule inForce;
    private final byte[] snapshot;
    private final List<Optional<Tick>> tail;

    /** {@code inForce} is null if no rule matches the series any more. */
    SeriesCopy(
            String name,
            StoredRule ranUnder,
            @Nullable StoredRule inForce,
            byte[] snapshot,
            List<Optional<Tick>> tail) {
        this.name = name;
        this.ranUnder = ranUnder;
        this.inForce = inForce == null ? ranUnder : inForce;
        this.snapshot = snapshot;
        this.tail = tail;
    }

    /** The rule that {@link #revive} gives the series. */
    public Rule rule() {
        return inForce.rule();
    }

    /** The rule that the series has run under. */
    public StoredRule ranUnder() {
        return ranUnder;
    }

    /** The whole state of the series under that rule. */
    public byte[] snapshot() {
        return tail.isEmpty() ? snapshot.clone() : asItRan().snapshot();
    }

    private Series asItRan() {
        Series series = Series.restore(name, ranUnder.rule(), snapshot);
        // A step that fails here has failed before, and has been logged.
        series.onFailure(failure -> {});
        SeriesStore.replay(series, tail);
        return series;
    }

    /** A series of the caller's own, carried over to the rule in force as its next tick would have it. */
    public Series revive() {
        Series series = asItRan();
        return inForce.equals(ranUnder) ? series : Series.restore(name, inForce.rule(), series.snapshot());
    }
}
