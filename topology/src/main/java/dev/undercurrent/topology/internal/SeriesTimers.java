package dev.undercurrent.topology.internal;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.apache.kafka.streams.processor.Cancellable;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.ProcessingContext;

/** The wall-clock timers of one task's series. Every timer forces a commit, so only those that the rules need are set. */
final class SeriesTimers {
    /** What a timer does, for as long as it has time. */
    @FunctionalInterface
    interface Work {
        void run(long now, BooleanSupplier hasTime);
    }

    private final ProcessingContext context;
    private final String storeName;
    private final List<Cancellable> timers = new ArrayList<>();

    SeriesTimers(ProcessingContext context, String storeName) {
        this.context = context;
        this.storeName = storeName;
    }

    void cancelAll() {
        timers.forEach(Cancellable::cancel);
        timers.clear();
    }

    /** Sets a timer that comes round four times within a setting, but neither sooner nor later than some bounds. */
    void every(Duration setting, Duration least, Duration most, Work work) {
        long millis = Math.max(least.toMillis(), Math.min(setting.toMillis() / 4, most.toMillis()));
        String timer = context.taskId() + " " + storeName + " " + timers.size();
        timers.add(context.schedule(
                Duration.ofMillis(millis),
                PunctuationType.WALL_CLOCK_TIME,
                now -> TimerBudget.ofThread().run(timer, hasTime -> work.run(now, hasTime))));
    }
}
