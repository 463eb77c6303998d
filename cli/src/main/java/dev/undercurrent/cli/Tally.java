package dev.undercurrent.cli;

import dev.undercurrent.cli.internal.Terminal;
import dev.undercurrent.filters.Rejection;
import dev.undercurrent.filters.StepFailure;
import dev.undercurrent.filters.Tick;
import dev.undercurrent.serdes.internal.file.TickFile;
import dev.undercurrent.serdes.internal.text.InputException;
import dev.undercurrent.serdes.internal.text.RejectedException;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** Counts the rows of a file that were taken, and reports each one that was not. */
final class Tally {
    private final String name;
    private final Terminal terminal;
    private final Map<String, Long> reasons = new TreeMap<>();
    private long taken;
    private long rejected;
    private boolean failureShown;

    /** Takes a tick, or refuses it. */
    @FunctionalInterface
    interface Taker {
        void take(String series, Tick tick) throws RejectedException;
    }

    Tally(String name, Terminal terminal) {
        this.name = name;
        this.terminal = terminal;
    }

    void taken() {
        taken++;
    }

    void rejected(long line, Rejection rejection) {
        rejected++;
        reasons.merge(rejection.reason().label(), 1L, Long::sum);
        terminal.say(name + ":" + line + ": " + rejection.reason().label() + ": " + rejection.message());
    }

    /**
     * Reports a step that threw, from any thread. A rejected row is reported in its turn, so of those only the first is
     * told here, for the place in the model's code.
     */
    synchronized void failed(StepFailure failure) {
        if (failure.restarted() || !failureShown) {
            terminal.say(name + ": " + failure.message());
        }
        failureShown = true;
    }

    /** A sink that gives each tick to {@code taker} at once. */
    TickFile.Sink counting(Taker taker) {
        return new TickFile.Sink() {
            @Override
            public void tick(long line, String series, Tick tick) {
                try {
                    taker.take(series, tick);
                    taken();
                } catch (RejectedException e) {
                    rejected(line, e.rejection());
                }
            }

            @Override
            public void rejected(long line, Rejection rejection) {
                Tally.this.rejected(line, rejection);
            }
        };
    }

    /** Sums up the rejections, and throws if they make the command a failure. */
    void judge(boolean strict) {
        String summary = name + ": " + rejected + " of " + (taken + rejected) + " rows were rejected ("
                + reasons.entrySet().stream()
                        .map(entry -> entry.getValue() + " " + entry.getKey())
                        .collect(Collectors.joining(", "))
                + ")";
        if (taken + rejected == 0) {
            throw new InputException(name + ": there are no rows of data");
        }
        if (taken == 0 || (strict && rejected > 0)) {
            throw new InputException(summary);
        }
        if (rejected > 0) {
            terminal.say(summary);
        }
    }
}
