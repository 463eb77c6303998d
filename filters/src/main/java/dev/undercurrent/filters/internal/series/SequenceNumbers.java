package dev.undercurrent.filters.internal.series;

import dev.undercurrent.filters.Rejection;
import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** The sequence numbers that a series has had, as runs: one run for all time if they have no gaps. */
public final class SequenceNumbers {
    private static final int MAX_RUNS = 1024;

    /** The last number of each run, by its first. */
    private final NavigableMap<Long, Long> runs = new TreeMap<>();

    public boolean contains(long number) {
        Map.Entry<Long, Long> run = runs.floorEntry(number);
        return run != null && number <= run.getValue();
    }

    /** Whether a number that was seen lies far behind the highest. */
    public boolean longAgo(long number) {
        return (double) runs.lastEntry().getValue() - (double) number >= MAX_RUNS;
    }

    public void add(long number) {
        Map.Entry<Long, Long> before = runs.floorEntry(number);
        Long lastAfter = number == Long.MAX_VALUE ? null : runs.remove(number + 1);
        long first = before != null && before.getValue() == number - 1 ? before.getKey() : number;
        runs.put(first, lastAfter != null ? lastAfter : number);
        if (runs.size() > MAX_RUNS) {
            boolean lowestIsFarther =
                    (double) number - (double) runs.firstKey() > (double) runs.lastKey() - (double) number;
            runs.remove(lowestIsFarther ? runs.firstKey() : runs.lastKey());
        }
    }

    public void clear() {
        runs.clear();
    }

    public void write(StateWriter out) {
        out.int32(runs.size());
        runs.forEach((first, last) -> {
            out.int64(first);
            out.int64(last);
        });
    }

    public void read(StateReader in) {
        for (int left = in.count(); left > 0; left--) {
            runs.put(in.int64(), in.int64());
        }
    }

    /** The refusal of a tick whose number has been seen. */
    public static Rejection repeated(long number) {
        return new Rejection(Rejection.Reason.DUPLICATE, "the series has already had sequence number " + number);
    }
}
