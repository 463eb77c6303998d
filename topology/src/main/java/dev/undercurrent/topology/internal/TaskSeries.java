package dev.undercurrent.topology.internal;

import dev.undercurrent.filters.Series;
import dev.undercurrent.filters.Tick;
import dev.undercurrent.serdes.internal.config.Rules;
import dev.undercurrent.serdes.internal.state.StoredRule;
import dev.undercurrent.serdes.internal.text.RejectedException;
import java.util.Optional;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** The series of one task, for one life of it: each is found in the cache or else in the store, under the rules that the task follows. */
final class TaskSeries {
    final SeriesStore store;
    final Roster roster;
    private final Engine engine;
    private RuleBook book;

    TaskSeries(Records records, Engine engine, int partition, LongSupplier clock) {
        this.engine = engine;
        store = new SeriesStore(records, engine, clock);
        roster = new Roster(records, engine, partition, clock.getAsLong());
        book = engine.book();
    }

    RuleBook book() {
        return book;
    }

    /** Takes up the engine's rules, and returns whether they have changed. */
    boolean followRules() {
        RuleBook followed = book;
        book = engine.book();
        return !book.equals(followed);
    }

    /** The series under its rule, or else a new one, which does not count until it has {@linkplain #accepted accepted} a tick. */
    LiveSeries findOrStart(String name) throws RejectedException {
        LiveSeries live = cached(name);
        if (live != null) {
            return live;
        }
        StoredRule rule = book.find(name).orElseThrow(() -> Rules.unmatched(name));
        live = store.load(name, rule);
        if (live == null) {
            engine.requireRoomForSeries();
            return new LiveSeries(name, rule, new Series(name, rule.rule()), engine);
        }
        engine.cache().keep(this, live);
        return live;
    }

    /** The series if it exists, even if no rule matches it any more. */
    @Nullable
    LiveSeries find(String name) {
        LiveSeries live = cached(name);
        return live != null ? live : store.load(name, book.find(name).orElse(null));
    }

    /** The cached series, unless new rules have changed its own. Loading it again then carries it over. */
    private @Nullable LiveSeries cached(String name) {
        LiveSeries live = engine.cache().get(this, name);
        if (live == null || book.equals(live.book)) {
            return live;
        }
        if (book.find(name)
                .filter(rule -> rule.fingerprint().equals(live.rule.fingerprint()))
                .isPresent()) {
            live.book = book;
            return live;
        }
        unload(name);
        return null;
    }

    /** Stores a tick that the series has accepted, from a record with this timestamp. */
    void accepted(LiveSeries live, Tick tick, long timestamp, long now) {
        if (live.generation == 0) {
            roster.add(live.name);
        }
        store.append(live, Optional.of(tick));
        roster.touch(live, timestamp, now);
        engine.cache().keep(this, live);
    }

    /** Whatever went wrong in a step, the series goes on from what is stored. */
    void failed(LiveSeries live) {
        store.forgetFailedStep(live);
        engine.cache().drop(this, live.name);
    }

    void delete(String name) {
        store.delete(name);
        roster.remove(name);
        unload(name);
    }

    private void unload(String name) {
        engine.cache().drop(this, name);
        engine.gauges().remove(name);
    }

    void close() {
        engine.cache().dropAll(this);
        engine.gauges().removeAll(this);
        roster.close();
    }
}
