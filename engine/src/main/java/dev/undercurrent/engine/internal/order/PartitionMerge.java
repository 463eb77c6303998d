package dev.undercurrent.engine.internal.order;

import dev.undercurrent.engine.internal.decode.EnvelopeReader;
import dev.undercurrent.engine.internal.stage.Input;
import dev.undercurrent.engine.internal.stage.Scheduler;
import dev.undercurrent.engine.internal.stage.Stage;
import dev.undercurrent.engine.internal.store.TaskContext;
import dev.undercurrent.filters.Rule;
import dev.undercurrent.filters.Tick;
import dev.undercurrent.serdes.internal.state.Envelope;
import dev.undercurrent.serdes.internal.state.StoredFormat;
import dev.undercurrent.serdes.internal.state.StoredFormat.Kind;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Puts a series that is spread over the input's partitions back in order of time. Each partition has the series' ticks
 * in order, but they are read at different paces. So a tick waits in the store until every other partition has either
 * sent a later tick of its series, or been read past the moment when this one was sent.
 *
 * <p>Series are merged one by one, since their clocks need not agree. One that is keyed does not wait, unless it feeds a
 * group or a window with {@code by}. The keyed series that feed one of those are merged as one, so that in a backlog none gets far ahead.
 */
public final class PartitionMerge implements Stage<Envelope> {
    private static final Logger LOG = LoggerFactory.getLogger(PartitionMerge.class);
    private static final Duration PAUSE = Duration.ofMillis(100);
    private static final long STALL_MILLIS = Duration.ofMinutes(1).toMillis();

    private final TaskContext context;
    private final WatermarkSource source;
    private final MergeProgress progress;
    private final EnvelopeReader reader;
    private final Stage<Envelope> next;
    private ReleaseQueue waiting = new ReleaseQueue();

    /** In Kafka Streams every timer forces a commit, so this one runs only while ticks wait. */
    private Scheduler.@Nullable Timer timer;

    private long movedAt;

    public PartitionMerge(
            TaskContext context,
            WatermarkSource source,
            MergeProgress progress,
            EnvelopeReader reader,
            Stage<Envelope> next) {
        this.context = context;
        this.source = source;
        this.progress = progress;
        this.reader = reader;
        this.next = next;
        context.records().scan(Kind.WAITING, (key, page) -> {
            PartitionQueue stored = PartitionQueue.named(StoredFormat.name(key));
            queue(stored.series(), stored.source, null).found(StoredFormat.number(key));
        });
    }

    /** The name that ticks wait under, given that of their stored page. */
    public static String seriesOfPage(String name) {
        return PartitionQueue.named(name).series();
    }

    private PartitionQueue queue(String series, SourcePartition from, PartitionQueue.@Nullable Head head) {
        if (timer == null) {
            progress.setWaiting(true);
            movedAt = context.scheduler().now();
            timer = context.scheduler().every("merge", PAUSE, this::release);
        }
        int before = waiting.size();
        PartitionQueue queue = waiting.queue(series, from, head);
        context.counts().addMerging(waiting.size() - before);
        return queue;
    }

    @Override
    public void accept(Input<Envelope> input) {
        Envelope envelope = input.source();
        String name = envelope != null && envelope.parcel().inOrder() ? input.key() : input.series();
        if (envelope != null && !(input instanceof Input.ImportInput) && mustWait(name, input, envelope)) {
            SourcePartition from = new SourcePartition(
                    envelope.parcel().topic(), envelope.parcel().partition());
            queue(name, from, PartitionQueue.Head.of(envelope)).add(envelope, context.records());
        } else {
            next.accept(input);
        }
    }

    /** A tick that is sure to be rejected goes on at once, and so cannot hold up those behind it. */
    private boolean mustWait(String name, Input<Envelope> input, Envelope envelope) {
        Tick tick = envelope.parcel().tick();
        Instant arrival = Instant.ofEpochMilli(envelope.timestamp());
        Instant time = tick == null ? arrival : tick.time().orElse(arrival);
        boolean othersWait = waiting.has(name);
        if (othersWait && !time.isAfter(arrival)) {
            return true;
        }
        if (!othersWait
                && ((envelope.parcel().inOrder() && name.equals(input.series()))
                        || !source.spread()
                        || waiting.size() >= context.counts().limit())) {
            return false;
        }
        Optional<Duration> maxAhead = input instanceof Input.FeedInput
                ? context.assembly().route(input.series()).feedings().stream()
                        .map(feeding -> feeding.entry().timing().maxAhead())
                        .findFirst()
                : context.rules().find(input.series()).map(Rule::maxAhead);
        return maxAhead.filter(limit -> !time.isAfter(arrival.plus(limit))).isPresent();
    }

    private void release(long now, BooleanSupplier hasTime) {
        context.scheduler().commitSoon();
        Optional<Watermarks> watermarks = source.current();
        int before = waiting.size();
        try {
            watermarks.ifPresent(known -> waiting.release(known, context.records(), hasTime, (series, envelope) -> {
                movedAt = now;
                reader.read(series, envelope, next);
            }));
        } finally {
            context.counts().addMerging(waiting.size() - before);
        }
        watermarks.filter(any -> waiting.isAsleep()).ifPresent(progress::releasedAllUnder);
        if (waiting.size() == 0) {
            stopWaiting();
        } else if (now - movedAt > STALL_MILLIS) {
            movedAt = now;
            String why = watermarks
                    .map(known ->
                            Collections.min(known.marks().entrySet(), Map.Entry.comparingByValue(Watermark.ORDER)))
                    .map(slowest -> "The input's partition that is furthest behind is " + slowest.getKey())
                    .orElse("The input's offsets are not known yet");
            LOG.warn("Ticks of {} series have waited a minute to be put in order. {}", waiting.size(), why);
        }
    }

    /** Stops the timer, and frees the heap that a backlog may have made the queue take. */
    private void stopWaiting() {
        context.counts().addMerging(-waiting.size());
        waiting = new ReleaseQueue();
        progress.setWaiting(false);
        if (timer != null) {
            timer.cancel();
            timer = null;
        }
    }

    @Override
    public void close() {
        stopWaiting();
        next.close();
    }
}
