package dev.undercurrent.engine.internal.store;

import dev.undercurrent.engine.internal.rules.TickCost;
import dev.undercurrent.filters.Series;
import dev.undercurrent.filters.Tick;
import dev.undercurrent.serdes.internal.state.DamagedStateException;
import dev.undercurrent.serdes.internal.state.StoredFormat;
import dev.undercurrent.serdes.internal.state.StoredFormat.Kind;
import dev.undercurrent.serdes.internal.state.StoredRule;
import dev.undercurrent.serdes.internal.state.StoredSeries;
import dev.undercurrent.serdes.internal.text.InputException;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Keeps each series as a snapshot and a tail of what it has done since. A particle cloud changes wholly at each tick,
 * so writing it each time would drown the changelog; a tick is a few dozen bytes, and replaying it gives the same bits.
 */
final class SeriesStore {

    /** A snapshot is written about as often as keeps its share of the changelog to this many bytes a tick. */
    private static final int SNAPSHOT_BYTES_PER_TICK = 256;

    /** A smaller state is written whole, once for each commit in which it ticks. */
    private static final int SMALL_STATE_BYTES = 3584;

    private static final int MAX_TAIL = 256;

    private static final int PAGE_ENTRIES = StoredSeries.PAGE_ENTRIES;

    /** Loading a series with this long a tail writes a snapshot, so that one which is often evicted stays cheap. */
    private static final int TAIL_WORTH_A_SNAPSHOT = 8;

    private final StoredRecords records;
    private final TaskContext context;
    private final IncidentIndex incidents;
    private final Set<String> rulesStored = new HashSet<>();

    SeriesStore(TaskContext context, IncidentIndex incidents) {
        this.context = context;
        this.incidents = incidents;
        records = context.records();
    }

    /** A series that has had no tick. Nothing is stored yet. */
    LiveSeries create(String name, StoredRule rule) {
        return new LiveSeries(name, rule, new Series(name, rule.rule()), context, incidents);
    }

    LiveSeries restore(String name, StoredRule rule, byte[] snapshot) {
        return new LiveSeries(name, rule, Series.restore(name, rule.rule(), snapshot), context, incidents);
    }

    /**
     * The series as it was stored, carried over to {@code rule}; null if there is none. One that is damaged is set aside
     * and starts afresh.
     *
     * @param rule null to keep the rule that the series ran under
     */
    @Nullable
    LiveSeries load(String name, @Nullable StoredRule rule) {
        records.buffer().runPostponed(name);
        byte[] first = records.get(Kind.SNAPSHOT, 0, name);
        if (first == null && records.get(Kind.ACTIVITY, 0, name) == null) {
            return null;
        }
        LiveSeries live;
        try {
            live = replay(name, first);
        } catch (InputException unknownRule) {
            throw unknownRule;
        } catch (DamagedStateException | IllegalArgumentException | IndexOutOfBoundsException e) {
            return setAside(name, rule, String.valueOf(e.getMessage()));
        }
        if (rule != null && !rule.equals(live.rule)) {
            LiveSeries old = live;
            live = restore(name, rule, old.series.snapshot());
            live.generation = old.generation;
            live.snapshotParts = old.snapshotParts;
            writeSnapshot(live);
        } else if (live.tailLength >= TAIL_WORTH_A_SNAPSHOT) {
            writeSnapshot(live);
        }
        return live;
    }

    private LiveSeries replay(String name, byte @Nullable [] first) {
        byte[] whole = records.getWhole(Kind.SNAPSHOT, name, first);
        StoredSeries.Snapshot snapshot = StoredSeries.readSnapshot(whole);
        StoredRule rule = ruleOf(snapshot.rule());
        LiveSeries live = restore(name, rule, snapshot.series());
        live.replaying = true;
        live.generation = snapshot.generation();
        live.snapshotBytes = whole.length;
        live.snapshotParts = StoredFormat.parts(whole);

        long start = System.nanoTime();
        records.readTail(name, live.generation, (page, entries) -> {
            replay(live.series, entries);
            live.tailLength += entries.size();
            live.page = page;
        });
        live.replaying = false;
        if (live.tailLength > 0) {
            live.tailNanos = System.nanoTime() - start;
            live.cost.add(live.tailNanos / live.tailLength, longestTail(live));
        }
        context.monitor().replayed(live.tailLength);
        return live;
    }

    /** Has a series do again what the entries of a tail record. */
    static void replay(Series series, List<Optional<Tick>> entries) {
        for (Optional<Tick> entry : entries) {
            entry.ifPresentOrElse(tick -> series.accept(tick, estimate -> {}), () -> series.release(estimate -> {}));
        }
    }

    private StoredRule ruleOf(String fingerprint) {
        return context.rules().byFingerprint(fingerprint, () -> records.getWhole(Kind.RULE, fingerprint));
    }

    /**
     * A copy of the series, if there is one. Unlike loading it, this writes nothing and takes no step.
     *
     * @param cached the series, if the cache has it
     */
    Optional<SeriesCopy> copy(String name, @Nullable LiveSeries cached, @Nullable StoredRule inForce) {
        LiveSeries live = cached;
        if (live == null && records.buffer().postponed(name) instanceof Unsaved waiting && waiting.isDue()) {
            // The cache has let it go, and the store does not have its latest ticks yet.
            live = waiting.live;
        }
        if (live != null) {
            return Optional.of(new SeriesCopy(name, live.rule, inForce, live.series.snapshot(), List.of()));
        }
        return records.series(name, this::ruleOf, inForce);
    }

    private @Nullable LiveSeries setAside(String name, @Nullable StoredRule rule, String why) {
        long now = context.scheduler().now();
        BiConsumer<byte[], byte[]> keep = (key, value) -> records.quarantine(key, value, now);
        records.remove(Kind.SNAPSHOT, name, keep);
        records.remove(Kind.TAIL, name, keep);
        context.monitor().damagedStateSetAside(name, why);
        if (rule == null) {
            return null;
        }
        LiveSeries live = create(name, rule);
        live.series.reset(estimate -> {});
        writeSnapshot(live);
        return live;
    }

    /** Stores what the series has just done: accepted a tick or, if that is empty, released those that it held. */
    void append(LiveSeries live, Optional<Tick> entry) {
        // Waiting for the commit pays only if another tick may come before it.
        boolean busy = live.tickedAtFlush >= records.buffer().flushes() - 1;
        live.tickedAtFlush = records.buffer().flushes();
        if (live.tailNanos > TickCost.MAX_REPLAY_NANOS) {
            writeSnapshot(live);
        } else if (busy && live.generation > 0 && longestTail(live) == 0 && live.unsaved.size() < MAX_TAIL) {
            postpone(live, entry);
        } else if (live.unsaved.isEmpty() && live.tailLength < fullTail(live)) {
            extendTail(live, entry);
        } else {
            writeSnapshot(live);
        }
    }

    private void postpone(LiveSeries live, Optional<Tick> entry) {
        live.unsaved.add(entry);
        if (live.unsaved.size() == 1) {
            records.buffer().postpone(live.name, new Unsaved(live));
        }
    }

    /** Writes a small series' snapshot just before a commit, unless something else has stored its ticks by then. */
    private final class Unsaved implements Runnable {
        private final LiveSeries live;

        Unsaved(LiveSeries live) {
            this.live = live;
        }

        boolean isDue() {
            return !live.unsaved.isEmpty();
        }

        @Override
        public void run() {
            if (isDue()) {
                writeSnapshot(live);
            }
        }
    }

    /** Stores the series as it was before a step that failed. That step may have spoilt its state, so it takes no snapshot. */
    void forgetFailedStep(LiveSeries live) {
        List<Optional<Tick>> entries = List.copyOf(live.unsaved);
        live.unsaved.clear();
        entries.forEach(entry -> extendTail(live, entry));
    }

    private void extendTail(LiveSeries live, Optional<Tick> entry) {
        if (live.generation == 0) {
            // A new series' tail follows the state that it started in.
            writeSnapshot(live, new Series(live.name, live.rule.rule()));
        }
        boolean turns = live.tailLength % PAGE_ENTRIES == 0;
        live.page = StoredSeries.append(turns ? StoredSeries.newPage(live.generation) : live.page, entry);
        records.put(Kind.TAIL, live.tailLength++ / PAGE_ENTRIES, live.name, live.page);
    }

    /** The most ticks that a tail of this series may hold. */
    static long longestTail(LiveSeries live) {
        long bytes = live.stateBytes();
        return bytes < SMALL_STATE_BYTES ? 0 : Math.min(MAX_TAIL, bytes / SNAPSHOT_BYTES_PER_TICK);
    }

    /** The first tail ends early by a share that the name sets, or series that start together would all snapshot together. */
    private static long fullTail(LiveSeries live) {
        long longest = longestTail(live);
        return live.generation == 1 && longest > 0
                ? longest - Math.floorMod(live.name.hashCode() * 0x9E3779B97F4A7C15L, longest)
                : longest;
    }

    void writeSnapshot(LiveSeries live) {
        writeSnapshot(live, live.series);
    }

    private void writeSnapshot(LiveSeries live, Series series) {
        String fingerprint = live.rule.fingerprint();
        if (rulesStored.add(fingerprint)) {
            records.putWhole(Kind.RULE, fingerprint, live.rule.json(), 0);
        }
        byte[] whole = StoredSeries.write(new StoredSeries.Snapshot(++live.generation, fingerprint, series.snapshot()));
        live.snapshotParts = records.putWhole(Kind.SNAPSHOT, live.name, whole, live.snapshotParts);
        live.snapshotBytes = whole.length;
        live.tailLength = 0;
        live.tailNanos = 0;
        live.unsaved.clear();
        context.monitor().snapshotWritten(whole.length);
    }

    void delete(String name) {
        records.buffer().runPostponed(name);
        try {
            // Reading it stops the stream if it is from a newer release, whose state must not be deleted.
            StoredSeries.readSnapshot(records.getWhole(Kind.SNAPSHOT, name));
        } catch (DamagedStateException | IllegalArgumentException damaged) {
            // Whatever wrote it, it is of no use to anyone now.
        }
        records.remove(Kind.SNAPSHOT, name);
        records.remove(Kind.TAIL, name);
    }
}
