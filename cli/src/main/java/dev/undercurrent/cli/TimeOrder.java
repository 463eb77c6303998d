package dev.undercurrent.cli;

import dev.undercurrent.filters.Tick;
import dev.undercurrent.serdes.internal.infer.Census;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** Watches how time moves from each tick of a series to the next, which shows a file that is unsorted or mixes series. */
final class TimeOrder {
    /** In a file in no order, time goes back at half of all steps. Where series follow each other, it does so only between them. */
    private static final double FALLS_WHEN_UNSORTED = 0.1;

    private static final int FEWEST_STEPS = 10;
    private static final String SPLIT = "name what tells them apart, with --series-column, input.series or input.tags";

    private final Map<String, Instant> last = new HashMap<>();
    private long steps;
    private long falls;
    private long repeats;

    void see(String series, Tick tick) {
        tick.time().ifPresent(time -> {
            Instant before = last.put(series, time);
            if (before != null) {
                steps++;
                falls += time.isBefore(before) ? 1 : 0;
                repeats += time.equals(before) ? 1 : 0;
            }
        });
    }

    /** The likely cause of many late ticks. */
    String whyLate() {
        return falls > 1 && falls > FALLS_WHEN_UNSORTED * (double) steps
                ? "The file is probably unsorted: set input.order to sort. If it mixes several series, " + SPLIT
                : "Time starts again, so several series are probably merged into one: " + SPLIT
                        + ". If it is one series in unsorted parts, set input.order to sort";
    }

    Optional<String> caution() {
        return steps >= FEWEST_STEPS && repeats > Census.REPEATS_WHEN_MIXED * (double) steps
                ? Optional.of(repeats
                        + " ticks have the same time as the one before them. If several series are merged into one, "
                        + SPLIT)
                : Optional.empty();
    }
}
