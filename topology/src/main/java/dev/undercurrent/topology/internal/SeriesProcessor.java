package dev.undercurrent.topology.internal;

import dev.undercurrent.filters.Estimate;
import dev.undercurrent.filters.Event;
import dev.undercurrent.filters.Rejection;
import dev.undercurrent.filters.Rule;
import dev.undercurrent.filters.Series;
import dev.undercurrent.filters.Tick;
import dev.undercurrent.filters.internal.text.Words;
import dev.undercurrent.serdes.internal.config.Rules;
import dev.undercurrent.serdes.internal.state.Parcel;
import dev.undercurrent.serdes.internal.state.StoredRule;
import dev.undercurrent.serdes.internal.text.RejectedException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.ProcessorSupplier;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.StoreBuilder;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Feeds each record to its series: check, load, apply, store, forward. The key is the series' name. */
public final class SeriesProcessor<V> implements Processor<String, V, String, Outcome<V>> {
    private static final Logger LOG = LoggerFactory.getLogger(SeriesProcessor.class);

    /** How soon a task that gets no ticks notices new rules. Each timer forces a commit, so it is seldom. */
    private static final Duration LOOK_FOR_RULES = Duration.ofMinutes(1);

    private final String storeName;
    private final Engine engine;
    private final TickReader<V> reader;
    private final Outlet<V> outlet;
    private final List<Estimate> estimates = new ArrayList<>();

    private RuleBook book;
    private ProcessorContext<String, Outcome<V>> context;
    private SeriesStore store;
    private Roster roster;
    private SeriesTimers timers;

    private SeriesProcessor(String storeName, Engine engine, TickReader<V> reader, Outlet<V> outlet) {
        this.outlet = outlet;
        this.storeName = storeName;
        this.engine = engine;
        this.reader = reader;
    }

    /** The processor, with its store. */
    public static <V> ProcessorSupplier<String, V, String, Outcome<V>> supplier(
            String storeName, Engine engine, TickReader<V> reader, Outlet<V> outlet) {
        return supplier(new BufferedStoreBuilder(storeName), engine, reader, outlet);
    }

    static <V> ProcessorSupplier<String, V, String, Outcome<V>> supplier(
            StoreBuilder<?> builder, Engine engine, TickReader<V> reader, Outlet<V> outlet) {
        return new ProcessorSupplier<>() {
            @Override
            public Processor<String, V, String, Outcome<V>> get() {
                return new SeriesProcessor<>(builder.name(), engine, reader, outlet);
            }

            @Override
            public Set<StoreBuilder<?>> stores() {
                return Set.of(builder);
            }
        };
    }

    @Override
    public void init(ProcessorContext<String, Outcome<V>> taskContext) {
        // A task is revived after an aborted transaction, with the same processor and an older store.
        engine.cache().dropAll(this);
        context = taskContext;
        Records records = Records.of(context, storeName);
        store = new SeriesStore(records, engine, context::currentSystemTimeMs);
        roster = new Roster(records, engine, context.currentSystemTimeMs());

        engine.checkStoreMemory(context.appConfigs());
        timers = new SeriesTimers(context, storeName);
        book = engine.book();
        setTimers();
        context.schedule(LOOK_FOR_RULES, PunctuationType.WALL_CLOCK_TIME, now -> followRules());
    }

    private void followRules() {
        RuleBook current = engine.book();
        if (!current.equals(book)) {
            book = current;
            setTimers();
        }
    }

    private void setTimers() {
        timers.cancelAll();
        book.shortest(Rule::grace)
                .or(() -> Optional.of(Duration.ofSeconds(1)).filter(any -> roster.anyHolding()))
                .ifPresent(
                        grace -> timers.every(grace, Duration.ofMillis(100), Duration.ofSeconds(1), this::releaseHeld));
        book.shortest(Rule::silence)
                .filter(any -> outlet.takesEvents())
                .ifPresent(silence ->
                        timers.every(silence, Duration.ofMillis(250), Duration.ofMinutes(1), this::reportSilences));
        book.shortest(Rule::expireAfter)
                .ifPresent(idle -> timers.every(idle, Duration.ofSeconds(1), Duration.ofMinutes(1), this::expire));
    }

    @Override
    public void process(Record<String, V> record) {
        followRules();
        try {
            Optional<Tick> tick = reader.read(record);
            String name = record.key();
            if (tick.isPresent()) {
                apply(
                        name,
                        tick.get().receivedAt(Instant.ofEpochMilli(record.timestamp())),
                        record.timestamp(),
                        record.headers());
            } else {
                reset(name, record.timestamp());
            }
        } catch (RejectedException e) {
            engine.metrics().rejected(e.rejection(), record.key(), () -> origin(record.value()));
            outlet.forward(context, record.withValue(new Outcome.Refused<>(record.value(), e.rejection())));
        }
    }

    private String origin(V value) {
        return value instanceof Parcel parcel && !parcel.topic().isEmpty()
                ? parcel.origin()
                : context.recordMetadata()
                        .map(at -> at.topic() + "-" + at.partition() + " offset " + at.offset())
                        .orElse("a record");
    }

    private void apply(String name, Tick tick, long timestamp, Headers headers) throws RejectedException {
        LiveSeries live = cached(name);
        boolean isNew = false;
        if (live == null) {
            StoredRule rule = book.find(name).orElseThrow(() -> Rules.unmatched(name));
            live = store.load(name, rule);
            if (live == null) {
                engine.requireRoomForSeries();
                live = new LiveSeries(name, rule, new Series(name, rule.rule()), engine);
                isNew = true;
            } else {
                engine.cache().keep(this, live);
            }
        }
        // With ticks held, the estimates that come now are of other records.
        boolean ownEstimate = live.series.held() == 0;
        step(live, tick);
        if (isNew) {

            roster.add();
        }
        store.append(live, Optional.of(tick));
        roster.touch(live, timestamp, context.currentSystemTimeMs());
        engine.cache().keep(this, live);
        publish(timestamp, ownEstimate ? TickHeaders.trace(headers) : null);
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
        engine.cache().drop(this, name);
        engine.gauges().remove(name);
        return null;
    }

    private void step(LiveSeries live, Tick tick) throws RejectedException {
        long start = System.nanoTime();
        Optional<Rejection> rejection = live.series.accept(tick, estimates::add);
        if (rejection.isPresent() && rejection.get().reason() == Rejection.Reason.FAILED) {
            // Whatever went wrong, the series goes on from what is stored.
            store.forgetFailedStep(live);
            engine.cache().drop(this, live.name);
        }
        RejectedException.throwIfPresent(rejection);
        long nanos = System.nanoTime() - start;
        live.tailNanos += nanos;
        live.cost.add(nanos, SeriesStore.longestTail(live));
        engine.metrics().stepped(nanos);
    }

    private void publish(long timestamp, @Nullable Headers trace) {
        try {
            for (Estimate estimate : estimates) {
                engine.metrics().estimated(estimate, context.currentSystemTimeMs() - timestamp);
                engine.gauges().show(this, estimate);
                outlet.forward(
                        context, new Record<>(estimate.series(), new Outcome.Estimated<>(estimate), timestamp, trace));
                engine.suspects().see(estimate, context.currentSystemTimeMs());
                for (Event event : estimate.events()) {
                    announce(event, Optional.of(estimate), timestamp);
                }
            }
        } finally {
            estimates.clear();
        }
    }

    private void announce(Event event, Optional<Estimate> estimate, long timestamp) {
        engine.suspects().note(event, timestamp);
        if (outlet.takesEvents()) {
            outlet.forward(context, new Record<>(event.series(), new Outcome.Noticed<>(event, estimate), timestamp));
        }
    }

    /** The series if it exists, even if no rule matches it any more. */
    private @Nullable LiveSeries find(String name) {
        LiveSeries live = cached(name);
        return live != null ? live : store.load(name, book.find(name).orElse(null));
    }

    private void reset(String name, long timestamp) {
        LiveSeries live = find(name);
        if (live != null) {
            live.series.reset(estimates::add);
            store.writeSnapshot(live);
            roster.released(name, live, context.currentSystemTimeMs());
            publish(timestamp, null);
            LOG.info("{} was reset on request", Words.quote(name));
        }
    }

    private void releaseHeld(long now, BooleanSupplier hasTime) {
        for (String name : roster.pastGrace(now)) {
            if (!hasTime.getAsBoolean()) {
                return;
            }
            LiveSeries live = find(name);
            if (live == null || release(live, hasTime)) {
                roster.released(name, live, now);
            }
            publish(now, null);
        }
    }

    /** Lets go of at least one held tick, and of more while there is time. Returns whether none is left. */
    private boolean release(LiveSeries live, BooleanSupplier hasTime) {
        long start = System.nanoTime();
        do {
            live.series.releaseOldest(estimates::add);
        } while (live.series.held() > 0 && hasTime.getAsBoolean());
        live.tailNanos += System.nanoTime() - start;
        if (live.series.held() > 0) {
            // A tail can only say that all were released.
            store.writeSnapshot(live);
            return false;
        }
        store.append(live, Optional.empty());
        return true;
    }

    /** The series itself remembers that its silence has been reported, in the same transaction as the event. */
    private void reportSilences(long now, BooleanSupplier hasTime) {
        for (String name : roster.newlySilent(now)) {
            LiveSeries live = find(name);
            Optional<Event> event = live == null ? Optional.empty() : live.series.reportSilence();
            if (live != null && event.isPresent()) {
                store.writeSnapshot(live);
                announce(event.get(), Optional.empty(), now);
            }
            roster.silenceNoted(name);
            if (!hasTime.getAsBoolean()) {
                return;
            }
        }
    }

    private void expire(long now, BooleanSupplier hasTime) {
        for (String name : roster.expired(now)) {
            store.delete(name);
            roster.remove(name);
            engine.cache().drop(this, name);
            engine.gauges().remove(name);
            engine.metrics().expired();
            if (!hasTime.getAsBoolean()) {
                return;
            }
        }
    }

    @Override
    public void close() {
        engine.cache().dropAll(this);
        engine.gauges().removeAll(this);
        // Streams also closes a processor whose init threw.
        if (roster != null) {
            roster.close();
        }
    }
}
