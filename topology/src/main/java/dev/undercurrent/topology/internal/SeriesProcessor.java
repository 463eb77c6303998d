package dev.undercurrent.topology.internal;

import dev.undercurrent.filters.Rejection;
import dev.undercurrent.filters.Tick;
import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.serdes.internal.state.Parcel;
import dev.undercurrent.serdes.internal.text.RejectedException;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.Set;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.ProcessorSupplier;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.StoreBuilder;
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

    private ProcessorContext<String, Outcome<V>> context;
    private TaskSeries series;
    private Publisher<V> publisher;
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
        close();
        context = taskContext;
        series = new TaskSeries(
                Records.of(context, storeName), engine, context.taskId().partition(), context::currentSystemTimeMs);
        engine.checkStoreMemory(context.appConfigs());
        publisher = new Publisher<>(context, engine, outlet, series);
        timers = new SeriesTimers(context, storeName, engine, series, publisher);
        timers.set();
        context.schedule(LOOK_FOR_RULES, PunctuationType.WALL_CLOCK_TIME, now -> followRules());
    }

    private void followRules() {
        if (series.followRules()) {
            timers.set();
        }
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
        LiveSeries live = series.findOrStart(name);
        // With ticks held, the estimates that come now are of other records.
        boolean ownEstimate = live.series.held() == 0;
        step(live, tick);
        series.accepted(live, tick, timestamp, context.currentSystemTimeMs());
        publisher.publish(timestamp, ownEstimate ? TickHeaders.trace(headers) : null);
    }

    private void step(LiveSeries live, Tick tick) throws RejectedException {
        long start = System.nanoTime();
        Optional<Rejection> rejection = live.series.accept(tick, publisher);
        if (rejection.isPresent() && rejection.get().reason() == Rejection.Reason.FAILED) {
            series.failed(live);
        }
        RejectedException.throwIfPresent(rejection);
        long nanos = System.nanoTime() - start;
        live.tailNanos += nanos;
        live.cost.add(nanos, SeriesStore.longestTail(live));
        engine.metrics().stepped(nanos);
    }

    private void reset(String name, long timestamp) {
        LiveSeries live = series.find(name);
        if (live != null) {
            live.series.reset(publisher);
            series.store.writeSnapshot(live);
            series.roster.released(name, live, context.currentSystemTimeMs());
            publisher.publish(timestamp, null);
            LOG.info("{} was reset on request", Words.quote(name));
        }
    }

    @Override
    public void close() {
        // Streams also closes a processor whose init threw.
        if (series != null) {
            series.close();
        }
    }
}
