package dev.undercurrent.topology.internal;

import dev.undercurrent.filters.Tick;
import dev.undercurrent.serdes.internal.state.Parcel;
import dev.undercurrent.serdes.internal.state.StoredFormat;
import dev.undercurrent.serdes.internal.state.StoredFormat.Kind;
import dev.undercurrent.serdes.internal.state.WaitingTick;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.streams.processor.Cancellable;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Puts a series that is spread over the input's partitions back in order of time. Each partition has the series' ticks
 * in order, but they are read at different paces. So a tick waits in the store until every other partition has either
 * sent a later tick of its series, or been read past the moment when this one was sent.
 *
 * <p>Series are merged one by one, since their clocks need not agree. One that is keyed does not wait.
 */
final class MergeProcessor implements Processor<String, Parcel, String, Parcel> {
    private static final Logger LOG = LoggerFactory.getLogger(MergeProcessor.class);
    private static final Duration PAUSE = Duration.ofMillis(100);
    private static final long STALL_MILLIS = Duration.ofMinutes(1).toMillis();

    private final Engine engine;
    private final Horizon horizon;

    private ReleaseQueue waiting = new ReleaseQueue();
    private ProcessorContext<String, Parcel> context;
    private Records records;
    private CommitPace pace;

    /** Every timer forces a commit, so this one runs only while ticks wait. */
    private @Nullable Cancellable timer;

    private long movedAt;

    MergeProcessor(Engine engine, Horizon horizon) {
        this.engine = engine;
        this.horizon = horizon;
    }

    @Override
    public void init(ProcessorContext<String, Parcel> taskContext) {
        context = taskContext;
        pace = CommitPace.ofThread();
        records = Records.of(context, ServiceTopology.STORE);
        close();
        records.scanKeys(Kind.WAITING, key -> {
            Lane stored = Lane.named(StoredFormat.name(key));
            lane(stored.series(), stored.source, null).found(StoredFormat.number(key));
        });
    }

    private Lane lane(String series, TopicPartition source, Lane.@Nullable Head head) {
        if (timer == null) {
            movedAt = context.currentSystemTimeMs();
            String name = context.taskId() + " merge";
            timer = context.schedule(
                    PAUSE,
                    PunctuationType.WALL_CLOCK_TIME,
                    now -> TimerBudget.ofThread().run(name, hasTime -> release(now, hasTime)));
        }
        int before = waiting.size();
        Lane lane = waiting.lane(series, source, head);
        engine.countMerging(waiting.size() - before);
        return lane;
    }

    @Override
    public void process(Record<String, Parcel> record) {
        pace.working(context);
        if (!mustWait(record)) {
            context.forward(record);
            return;
        }
        Parcel parcel = record.value();
        long offset = context.recordMetadata().orElseThrow().offset();
        WaitingTick tick = new WaitingTick(
                parcel, record.timestamp(), offset, List.of(record.headers().toArray()));
        lane(record.key(), new TopicPartition(parcel.topic(), parcel.partition()), Lane.Head.of(tick))
                .add(tick, records);
    }

    /** A tick that is sure to be rejected goes on at once, and so cannot hold up those behind it. */
    private boolean mustWait(Record<String, Parcel> record) {
        Tick tick = record.value().tick();
        Instant arrival = Instant.ofEpochMilli(record.timestamp());
        Instant time = tick == null ? arrival : tick.time().orElse(arrival);
        boolean othersWait = waiting.has(record.key());
        if (othersWait && !time.isAfter(arrival)) {
            return true;
        }
        if (!othersWait && (record.value().inOrder() || !horizon.spread() || waiting.size() >= engine.maxSeries())) {
            return false;
        }
        return engine.book()
                .rules()
                .find(record.key())
                .filter(rule -> !time.isAfter(arrival.plus(rule.maxAhead())))
                .isPresent();
    }

    private void release(long now, BooleanSupplier hasTime) {
        pace.working(context);
        Optional<Horizon.Clearance> clearance =
                horizon.clearance(context.taskId().partition());
        int before = waiting.size();
        try {
            clearance.ifPresent(known -> waiting.release(known, records, hasTime, (series, tick) -> {
                movedAt = now;
                context.forward(
                        new Record<>(series, tick.parcel(), tick.timestamp(), new RecordHeaders(tick.headers())));
            }));
        } finally {
            engine.countMerging(waiting.size() - before);
        }
        if (waiting.size() == 0) {
            close();
        } else if (now - movedAt > STALL_MILLIS) {
            movedAt = now;
            LOG.warn(
                    "Ticks of {} series have waited a minute to be put in order. {}",
                    waiting.size(),
                    clearance
                            .map(known -> "The input's partition that is furthest behind is "
                                    + Collections.min(
                                                    known.marks().entrySet(),
                                                    Map.Entry.comparingByValue(Horizon.Mark.ORDER))
                                            .getKey())
                            .orElse("The input's offsets are not known yet"));
        }
    }

    @Override
    public void close() {
        engine.countMerging(-waiting.size());
        waiting = new ReleaseQueue();
        if (timer != null) {
            timer.cancel();
            timer = null;
        }
    }
}
