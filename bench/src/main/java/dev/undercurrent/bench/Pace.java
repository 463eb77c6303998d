package dev.undercurrent.bench;

import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * The fastest that a count has grown for four seconds on end. That is long enough to hold forty commits and many
 * snapshots, and it leaves out the JIT compiler's warm-up and the spells in which a shared machine is slow.
 */
final class Pace {
    private static final long WINDOW_NANOS = 4_000_000_000L;

    /** The count at each time. */
    private final NavigableMap<Long, Long> counts = new TreeMap<>();

    private double best;

    void note(long count) {
        long now = System.nanoTime();
        Map.Entry<Long, Long> start = counts.floorEntry(now - WINDOW_NANOS);
        if (start != null) {
            best = Math.max(best, (count - start.getValue()) * 1e9 / (now - start.getKey()));
        }
        counts.put(now, count);
    }

    /** A run that ended within one window is timed as a whole, from its last count of zero. */
    double perSecond() {
        if (best > 0) {
            return best;
        }
        Map.Entry<Long, Long> end = counts.lastEntry();
        Map.Entry<Long, Long> start = counts.descendingMap().entrySet().stream()
                .filter(count -> count.getValue() == 0)
                .findFirst()
                .orElse(counts.firstEntry());
        return (end.getValue() - start.getValue()) * 1e9 / (end.getKey() - start.getKey());
    }
}
