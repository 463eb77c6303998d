package dev.undercurrent.engine.internal.store;

import dev.undercurrent.engine.internal.rules.RuleBook;
import dev.undercurrent.filters.Incident;
import dev.undercurrent.filters.Tick;
import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.filters.internal.series.Tracker;
import dev.undercurrent.serdes.internal.config.Rules;
import dev.undercurrent.serdes.internal.saved.Reach;
import dev.undercurrent.serdes.internal.saved.Saved;
import dev.undercurrent.serdes.internal.state.DamagedStateException;
import dev.undercurrent.serdes.internal.state.StoredRule;
import dev.undercurrent.serdes.internal.text.RejectedException;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The series of one task. It finds each in the cache or else in the store, under the rules that the task follows, and stores what each does. */
public final class TaskSeries {
    private final SeriesStore store;
    private final ActivityIndex activity;
    private final IncidentIndex incidents;
    private final TaskContext context;
    private final boolean journaled;
    private RuleBook book;

    /** If series are not journaled: the one that was used last. */
    private @Nullable LiveSeries latest;

    public TaskSeries(TaskContext context) {
        this.context = context;
        journaled = context.durability() == Durability.JOURNALED;
        incidents = new IncidentIndex(context);
        store = new SeriesStore(context, incidents);
        activity = new ActivityIndex(context, incidents);
        book = context.rules().book();
    }

    public ActivityIndex activity() {
        return activity;
    }

    public IncidentIndex incidents() {
        return incidents;
    }

    public RuleBook book() {
        return book;
    }

    /** Takes up the rules that are in force, and returns whether they have changed. */
    public boolean followRules() {
        RuleBook followed = book;
        book = context.rules().book();
        return !book.equals(followed);
    }

    /** The series under its rule, or else a new one, which does not count until it has {@linkplain #accepted accepted} a tick. */
    public LiveSeries findOrStart(String name) throws RejectedException {
        LiveSeries live = cached(name);
        if (live != null) {
            return live;
        }
        StoredRule rule = book.find(name).orElseThrow(() -> Rules.unmatched(name));
        live = load(name, rule);
        if (live == null) {
            context.counts().requireRoom();
            return store.create(name, rule);
        }
        keep(live);
        return live;
    }

    /** The series if it exists, even if no rule matches it any more. */
    public @Nullable LiveSeries find(String name) {
        LiveSeries live = cached(name);
        live = live != null ? live : load(name, book.find(name).orElse(null));
        if (live != null && !journaled) {
            // The store will not hear of what it does next.
            keep(live);
        }
        return live;
    }

    /**
     * Caches a series. If series are not journaled and there is no room, the one before it goes to the store. When all take turns, that is the one
     * which is needed last.
     */
    private void keep(LiveSeries live) {
        context.cache().keep(this, live);
        if (!journaled && !live.equals(latest)) {
            if (latest != null && context.cache().isOverfull() && !latest.name.equals(live.name)) {
                store.writeSnapshot(latest);
                context.cache().drop(this, latest.name);
            }
            latest = live;
        }
    }

    /** Loads a series, and closes the incidents that it has lost to damage or that its rule no longer follows. */
    private @Nullable LiveSeries load(String name, @Nullable StoredRule rule) {
        LiveSeries live = store.load(name, rule);
        List<Incident> open = live == null ? List.of() : live.series.openIncidents();
        if (!journaled || (open.isEmpty() && !incidents.has(name))) {
            return live;
        }
        boolean ruleChanged = !incidents.has(name) || incidents.isUnderOldRule(name, book);
        incidents.reconcile(name, open);
        if (live != null && ruleChanged) {
            if (rule == null) {
                live.series.closeIncidents();
            } else {
                live.series.closeObsoleteIncidents();
            }
            saveWhole(live);
        }
        if (ruleChanged || incidents.anyUnsent()) {
            activity.storeIncidents(name, live);
        }
        return live;
    }

    /** A copy of the series, if it exists. It changes nothing that is stored. */
    public Optional<SeriesCopy> copy(String name) {
        return store.copy(
                name,
                context.cache().get(this, name, LiveSeries.class),
                context.rules().book().find(name).orElse(null));
    }

    /** The cached series, unless new rules have changed its own. Loading it again then carries it over. */
    private @Nullable LiveSeries cached(String name) {
        LiveSeries live = context.cache().get(this, name, LiveSeries.class);
        context.monitor().cacheSearched(live != null);
        if (live == null || book.equals(live.book)) {
            return live;
        }
        if (live.rule.equals(book.find(name).orElse(null))) {
            live.book = book;
            return live;
        }
        context.cache().drop(this, name);
        context.monitor().seriesRuleChanged(name);
        return null;
    }

    /** Stores a tick that the series has accepted in a step of this many nanoseconds, from a record with this timestamp. */
    public void accepted(LiveSeries live, Tick tick, long nanos, long timestamp, long now) {
        live.tailNanos += nanos;
        live.cost.add(nanos, SeriesStore.longestTail(live));
        context.monitor().stepped(nanos);
        boolean isNew = live.isNew();
        if (isNew) {
            activity.add(live.name);
        }
        if (journaled) {
            store.append(live, Optional.of(tick));
        }
        if (isNew || !Tracker.isOfEmptyWindow(tick)) {
            activity.touch(live, timestamp, now);
        } else {
            activity.passEmptyWindow(live, now);
        }
        keep(live);
    }

    /** Stores that the series has spent this many nanoseconds on stepping ticks that it held. */
    public void released(LiveSeries live, long nanos) {
        live.tailNanos += nanos;
        boolean unmatched = book.find(live.name).isEmpty();
        if (unmatched) {
            // No later tick could close what these have opened.
            live.series.closeIncidents();
        }
        if (unmatched || live.series.held() > 0) {
            // A tail can only say that all were released.
            saveWhole(live);
        } else if (journaled) {
            store.append(live, Optional.empty());
        }
        if (incidents.anyUnsent()) {
            activity.storeIncidents(live.name, live);
        }
    }

    /** Stores a series that has changed in a way that a tail cannot record. */
    public void saveWhole(LiveSeries live) {
        if (journaled) {
            store.writeSnapshot(live);
        }
    }

    /** Whatever went wrong in a step, the series goes on from what is stored. */
    public void failed(LiveSeries live) {
        if (journaled) {
            store.forgetFailedStep(live);
            context.cache().drop(this, live.name);
        }
    }

    /** How far the series has got, if it exists and its state can be read. */
    public Optional<Reach> reach(String name) {
        try {
            return copy(name).map(copy -> new Saved.OfSeries(name, "", copy.snapshot()).reach());
        } catch (DamagedStateException | IllegalArgumentException unreadable) {
            return Optional.empty();
        }
    }

    /** Puts a snapshot in the place of a series, under its rule. Only the incidents that the old state alone had open are closed. */
    public void replace(String name, byte[] snapshot) throws RejectedException {
        StoredRule rule = book.find(name).orElseThrow(() -> Rules.unmatched(name));
        LiveSeries live;
        try {
            live = store.restore(name, rule, snapshot);
        } catch (RuntimeException e) {
            throw RejectedException.unreadable("it cannot be read: " + Words.printable(String.valueOf(e.getMessage())));
        }
        if (!activity.has(name) && context.cache().get(this, name, LiveSeries.class) == null) {
            context.counts().requireRoom();
            activity.add(name);
        }
        context.cache().drop(this, name);
        activity.imported(live);
        if (journaled) {

            store.delete(name);
            store.writeSnapshot(live);
            context.monitor().seriesRuleChanged(name);
            if (incidents.has(name)) {
                // Loading the series closes them.
                find(name);
            }
        } else {
            keep(live);
        }
    }

    /** Deletes a series. It is loaded only if it has incidents to close. */
    public void expire(String name) {
        LiveSeries live = incidents.has(name) ? find(name) : null;
        if (live != null) {
            live.series.expire();
        }
        store.delete(name);
        activity.remove(name);
        context.cache().drop(this, name);
        context.monitor().seriesExpired(name);
    }

    public void close() {
        context.cache().dropAll(this);
        activity.close();
    }
}
