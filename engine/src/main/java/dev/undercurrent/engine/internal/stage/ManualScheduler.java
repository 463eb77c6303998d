package dev.undercurrent.engine.internal.stage;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;

/** A clock that moves only when it is told to. A file's stands still, as its results must not depend on how fast it is read. */
public final class ManualScheduler implements Scheduler {
    private final class Repeating implements Timer {
        final long period;
        final Work work;
        long dueAt;

        Repeating(long period, Work work) {
            this.period = period;
            this.work = work;
            dueAt = now + period;
        }

        @Override
        public void cancel() {
            timers.remove(this);
        }
    }

    private final List<Repeating> timers = new ArrayList<>();
    private final Predicate<String> runs;
    private long now;

    /** It runs only the timers with some names. */
    public ManualScheduler(long now, Predicate<String> runs) {
        this.now = now;
        this.runs = runs;
    }

    @Override
    public long now() {
        return now;
    }

    @Override
    public Timer every(String name, Duration period, Work work) {
        Repeating timer = new Repeating(period.toMillis(), work);
        if (runs.test(name)) {
            timers.add(timer);
        }
        return timer;
    }

    /** Moves the clock on. Each timer that has come due runs once, the earliest first, as in Kafka Streams. */
    public void advance(Duration time) {
        now += time.toMillis();
        for (Repeating timer : timers.stream()
                .sorted(Comparator.comparingLong(each -> each.dueAt))
                .toList()) {
            if (timer.dueAt <= now && timers.contains(timer)) {
                timer.dueAt += ((now - timer.dueAt) / timer.period + 1) * timer.period;
                timer.work.run(now, () -> true);
            }
        }
    }
}
