package dev.undercurrent.topology.internal;

import dev.undercurrent.filters.Estimate;
import dev.undercurrent.filters.Rejection;
import dev.undercurrent.filters.Rule;
import dev.undercurrent.filters.Series;
import dev.undercurrent.filters.Tick;
import dev.undercurrent.filters.internal.settings.Words;
import dev.undercurrent.serdes.internal.state.StoredRule;
import dev.undercurrent.serdes.internal.text.RejectedException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.Punctuator;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.ProcessorSupplier;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.StoreBuilder;
import org.apache.kafka.streams.state.Stores;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Feeds each record to its series: check, load, apply, store, forward. The key is the series' name. */
public final class SeriesProcessor<V> implements Processor<String, V, String, Outcome<V>> {
    private static final Logger LOG = LoggerFactory.getLogger(SeriesProcessor.class);

    /** A sweep stops here, so that its transaction ends in time. The next takes the rest. */
    private static final int MAX_EXPIRED_PER_SWEEP = 20_000;

    /** Likewise for the release of held ticks, when a whole feed falls silent. */
    private static final long MAX_RELEASE_NANOS = 1_000_000_000;

    private final String storeName;
    private final Engine engine;
    private final TickReader<V> reader;
    private final Outlet<V> outlet;
    private final List<Estimate> estimates = new ArrayList<>();

    private ProcessorContext<String, Outcome<V>> context;
    private SeriesStore store;
    private Roster roster;

    private SeriesProcessor(String storeName, Engine engine, TickReader<V> reader, Outlet<V> outlet) {
        this.outlet = outlet;
        this.storeName = storeName;
        this.engine = engine;
        this.reader = reader;
    }

    /** The processor, with its cached and changelogged RocksDB store. */
    public static <V> ProcessorSupplier<String, V, String, Outcome<V>> supplier(
            String storeName, Engine engine, TickReader<V> reader, Outlet<V> outlet) {
        StoreBuilder<?> builder = Stores.keyValueStoreBuilder(
                        Stores.persistentKeyValueStore(storeName), Serdes.Bytes(), Serdes.ByteArray())
                .withCachingEnabled()
                // Only closed segments are compacted, and a restore reads all that is not.
                .withLoggingEnabled(Map.of(TopicConfig.SEGMENT_BYTES_CONFIG, String.valueOf(64 << 20)));
        return new ProcessorSupplier<>() {
            @Override
            public Processor<String, V, String, Outcome<V>> get() {
                return new SeriesProcessor<>(storeName, engine, reader, outlet);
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
        Records records = new Records(context.getStateStore(storeName));
        store = new SeriesStore(records, engine, context::currentSystemTimeMs);
        roster = new Roster(records, engine, context.currentSystemTimeMs());

        // Every punctuation forces a commit, so only those that are needed are scheduled.
        engine.shortest(Rule::grace)
                .or(() -> Optional.of(Duration.ofSeconds(1)).filter(any -> roster.anyHolding()))
                .ifPresent(grace -> every(grace, Duration.ofMillis(100), Duration.ofSeconds(1), this::releaseSilent));
        engine.shortest(Rule::expireAfter)
                .ifPresent(idle -> every(idle, Duration.ofSeconds(1), Duration.ofMinutes(1), this::expire));
    }

    private void every(Duration setting, Duration least, Duration most, Punctuator punctuator) {
        long millis = Math.max(least.toMillis(), Math.min(setting.toMillis() / 4, most.toMillis()));
        context.schedule(Duration.ofMillis(millis), PunctuationType.WALL_CLOCK_TIME, punctuator);
    }

    @Override
    public void process(Record<String, V> record) {
        try {
            Optional<Tick> tick = reader.read(record);
            String name = record.key();
            if (tick.isPresent()) {
                apply(name, tick.get().receivedAt(Instant.ofEpochMilli(record.timestamp())), record.timestamp());
            } else {
                reset(name, record.timestamp());
            }
        } catch (RejectedException e) {
            engine.metrics().rejected(e.rejection(), context.recordMetadata());
            outlet.forward(context, record.withValue(new Outcome.Refused<>(record.value(), e.rejection())));
        }
    }

    private void apply(String name, Tick tick, long timestamp) throws RejectedException {
        LiveSeries live = engine.cache().get(this, name);
        boolean isNew = false;
        if (live == null) {
            StoredRule rule = engine.stored(engine.rules().require(name));
            live = store.load(name, rule);
            if (live == null) {
                engine.requireRoomForSeries();
                live = new LiveSeries(name, rule, new Series(name, rule.rule()));
                isNew = true;
            } else {
                engine.cache().keep(this, live);
            }
        }
        step(live, tick);
        if (isNew) {
            store.begin(live);
            roster.add();
        }
        store.append(live, Optional.of(tick));
        roster.touch(live, timestamp, context.currentSystemTimeMs());
        engine.cache().keep(this, live);
        publish(timestamp);
    }

    private void step(LiveSeries live, Tick tick) throws RejectedException {
        long start = System.nanoTime();
        Optional<Rejection> rejection = live.series.accept(tick, estimates::add);
        if (rejection.isPresent() && rejection.get().reason() == Rejection.Reason.FAILED) {
            // Whatever went wrong, the heap must never be ahead of the store.
            engine.cache().drop(this, live.name);
        }
        RejectedException.throwIfPresent(rejection);
        long nanos = System.nanoTime() - start;
        live.tailNanos += nanos;
        engine.metrics().stepped(nanos);
    }

    private void publish(long timestamp) {
        try {
            for (Estimate estimate : estimates) {
                engine.metrics().estimated(estimate, context.currentSystemTimeMs() - timestamp);
                engine.gauges().show(this, estimate);
                outlet.forward(context, new Record<>(estimate.series(), new Outcome.Estimated<>(estimate), timestamp));
            }
        } finally {
            estimates.clear();
        }
    }

    /** The series if it exists, even if no rule matches it any more. */
    private @Nullable LiveSeries find(String name) {
        LiveSeries live = engine.cache().get(this, name);
        return live != null
                ? live
                : store.load(name, engine.rules().find(name).map(engine::stored).orElse(null));
    }

    private void reset(String name, long timestamp) {
        LiveSeries live = find(name);
        if (live != null) {
            live.series.reset(estimates::add);
            store.writeSnapshot(live);
            roster.released(name, live, context.currentSystemTimeMs());
            publish(timestamp);
            LOG.info("{} was reset on request", Words.quote(name));
        }
    }

    private void releaseSilent(long now) {
        long start = System.nanoTime();
        for (String name : roster.silent(now)) {
            if (System.nanoTime() - start > MAX_RELEASE_NANOS) {
                return;
            }
            LiveSeries live = find(name);
            if (live != null) {
                live.series.release(estimates::add);
                store.append(live, Optional.empty());
            }
            roster.released(name, live, now);
            publish(now);
        }
    }

    private void expire(long now) {
        for (String name : roster.expired(now, MAX_EXPIRED_PER_SWEEP)) {
            store.delete(name);
            roster.remove(name);
            engine.cache().drop(this, name);
            engine.gauges().remove(name);
            engine.metrics().expired();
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
