package dev.undercurrent.cli;

import dev.undercurrent.cli.internal.Terminal;
import dev.undercurrent.filters.Progress;
import java.time.Duration;

/** Shows how far some work has come, from any thread. Where there is no terminal for a bar, it writes lines once the work proves long. */
final class StepCounter {
    /** Work that ends sooner leaves nothing in a log. */
    private static final long PATIENCE_NANOS = Duration.ofSeconds(10).toNanos();

    private final String task;
    private final long total;
    private final Progress bar;
    private final Progress barOrLines;
    private final long began = System.nanoTime();
    private long done;

    StepCounter(String task, long total, Terminal terminal) {
        this.task = task;
        this.total = total;
        bar = terminal;
        barOrLines = terminal.announced();
    }

    synchronized void step() {
        done++;
        (System.nanoTime() - began < PATIENCE_NANOS ? bar : barOrLines).report(task, done, total);
    }
}
