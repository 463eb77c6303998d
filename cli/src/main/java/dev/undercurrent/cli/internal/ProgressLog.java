package dev.undercurrent.cli.internal;

import dev.undercurrent.filters.Progress;
import java.time.Duration;
import java.util.function.Consumer;
import java.util.function.LongSupplier;

/** Progress as lines of a log: each task's name when it begins, and every few seconds how far it has come. */
public final class ProgressLog implements Progress {
    private static final Duration PAUSE = Duration.ofSeconds(5);

    private final Consumer<String> log;
    private final LongSupplier nanoTime;
    private final boolean announces;
    private String task = "";
    private String state = "";
    private long began;
    private long lastLine;

    /** When the task last started from nothing, as a fit does with each of its climbs. */
    private long roundBegan;

    public ProgressLog(Consumer<String> log, LongSupplier nanoTime) {
        this(log, nanoTime, true);
    }

    /** Unless it {@code announces} tasks, it says nothing of one that is soon over. */
    ProgressLog(Consumer<String> log, LongSupplier nanoTime, boolean announces) {
        this.announces = announces;
        this.log = log;
        this.nanoTime = nanoTime;
    }

    @Override
    public void describe(String state) {
        this.state = state;
    }

    @Override
    public void report(String name, long done, long total) {
        long now = nanoTime.getAsLong();
        if (!name.equals(task)) {
            task = name;
            began = now;
            roundBegan = now;
            lastLine = now;
            if (announces) {
                log.accept(name);
            }
        } else if (done > 0 && done < total && now - lastLine >= PAUSE.toNanos()) {
            lastLine = now;
            log.accept(name + ", after " + Duration.ofNanos(now - began).toSeconds() + " s: "
                    + (state.isEmpty() ? 100 * done / total + "%" : state) + timeLeft(now, done, total));
        }
        roundBegan = done == 0 ? now : roundBegan;
        state = "";
    }

    private String timeLeft(long now, long done, long total) {
        return ", with about " + Math.max(1, Math.round((now - roundBegan) / 1e9 * (total - done) / done)) + " s left"
                + (state.isEmpty() && roundBegan == began ? "" : " of this round");
    }
}
