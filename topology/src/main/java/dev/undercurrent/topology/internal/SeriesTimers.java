package dev.undercurrent.topology.internal;

import dev.undercurrent.filters.Event;
import dev.undercurrent.filters.Rule;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.apache.kafka.streams.processor.Cancellable;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.ProcessingContext;

/** What one task does by the clock: it releases held ticks, reports silences and expires series. Every timer forces a commit, so only those that the rules need are set. */
final class SeriesTimers {
    /** What a timer does, for as long as it has time. */
    @FunctionalInterface
    private interface Work {
        void run(long now, BooleanSupplier hasTime);
    }

    private final ProcessingContext context;
    private final String storeName;
    private final Engine engine;
    private final TaskSeries series;
    private final Publisher<?> publisher;
    private final List<Cancellable> timers = new ArrayList<>();

    SeriesTimers(
            ProcessingContext context, String storeName, Engine engine, TaskSeries series, Publisher<?> publisher) {
        this.context = context;
        this.storeName = storeName;
        this.engine = engine;
        this.series = series;
        this.publisher = publisher;
    }

    /** Sets the timers that the task's rules need, in place of any others. */
    void set() {
        timers.forEach(Cancellable::cancel);
        timers.clear();
        RuleBook book = series.book();
        book.shortest(Rule::grace)
                .or(() -> Optional.of(Duration.ofSeconds(1)).filter(any -> series.roster.anyHolding()))
                .ifPresent(grace -> every(grace, Duration.ofMillis(100), Duration.ofSeconds(1), this::releaseHeld));
        book.shortest(Rule::silence)
                .filter(any -> publisher.takesEvents())
                .ifPresent(
                        silence -> every(silence, Duration.ofMillis(250), Duration.ofMinutes(1), this::reportSilences));
        book.shortest(Rule::expireAfter)
                .ifPresent(idle -> every(idle, Duration.ofSeconds(1), Duration.ofMinutes(1), this::expire));
    }

    /** Sets a timer that comes round four times within a setting, but neither sooner nor later than some bounds. */
    private void every(Duration setting, Duration least, Duration most, Work work) {
        long millis = Math.max(least.toMillis(), Math.min(setting.toMillis() / 4, most.toMillis()));
        String timer = context.taskId() + " " + storeName + " " + timers.size();
        timers.add(context.schedule(
                Duration.ofMillis(millis),
                PunctuationType.WALL_CLOCK_TIME,
                now -> TimerBudget.ofThread().run(timer, hasTime -> work.run(now, hasTime))));
    }

    private void releaseHeld(long now, BooleanSupplier hasTime) {
        for (String name : series.roster.pastGrace(now)) {
            if (!hasTime.getAsBoolean()) {
                return;
            }
            LiveSeries live = series.find(name);
            if (live == null || release(live, hasTime)) {
                series.roster.released(name, live, now);
            }
            publisher.publish(now, null);
            CommitPace.ofThread().working(context);
        }
    }

    /** Lets go of at least one held tick, and of more while there is time. Returns whether none is left. */
    private boolean release(LiveSeries live, BooleanSupplier hasTime) {
        long start = System.nanoTime();
        do {
            live.series.releaseOldest(publisher);
        } while (live.series.held() > 0 && hasTime.getAsBoolean());
        live.tailNanos += System.nanoTime() - start;
        if (live.series.held() > 0) {
            // A tail can only say that all were released.
            series.store.writeSnapshot(live);
            return false;
        }
        series.store.append(live, Optional.empty());
        return true;
    }

    /** The series itself remembers that its silence has been reported, in the same transaction as the event. */
    private void reportSilences(long now, BooleanSupplier hasTime) {
        for (String name : series.roster.newlySilent(now)) {
            LiveSeries live = series.find(name);
            Optional<Event> event = live == null ? Optional.empty() : live.series.reportSilence();
            if (live != null && event.isPresent()) {
                series.store.writeSnapshot(live);
                publisher.announce(event.get(), Optional.empty(), now);
                CommitPace.ofThread().working(context);
            }
            series.roster.silenceNoted(name);
            if (!hasTime.getAsBoolean()) {
                return;
            }
        }
    }

    private void expire(long now, BooleanSupplier hasTime) {
        for (String name : series.roster.expired(now)) {
            series.delete(name);
            engine.metrics().expired();
            if (!hasTime.getAsBoolean()) {
                return;
            }
        }
    }
}
