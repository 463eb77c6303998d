package dev.undercurrent.filters.internal.fit;

import dev.undercurrent.filters.Tick;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Finds the runs of unchanged values that are too long to be chance: a halted market, or a stuck sensor. They carry no news, but
 * would make the likelihood grow without bound as the noise shrinks.
 */
final class Halts {
    /** No run with fewer repeats than this is a halt. */
    private static final int MIN_REPEATS = 5;

    /** Nor is one that rounding alone would give, somewhere in the series, with this probability. */
    private static final double CHANCE = 0.001;

    /** Nor is any, if this share of all changes are of the smallest size. */
    private static final double COARSE_SHARE = 0.9;

    private Halts() {}

    /** The indices of the ticks that repeat the value before them within a halt. A missing value does not end a run. */
    static BitSet in(List<Tick> ticks) {
        List<List<Integer>> runs = new ArrayList<>();
        double[] last = {};
        for (int t = 0; t < ticks.size(); t++) {
            double[] values = ticks.get(t).values();
            if (Arrays.stream(values).allMatch(Double::isNaN)) {
                continue;
            }
            if (Arrays.equals(values, last)) {
                runs.get(runs.size() - 1).add(t);
            } else {
                runs.add(new ArrayList<>(0));
            }
            last = values;
        }
        if (coarse(ticks)) {
            return new BitSet();
        }
        long repeats = runs.stream().mapToLong(List::size).sum();
        BitSet halted = new BitSet();
        runs.stream()
                .filter(run ->
                        run.size() >= MIN_REPEATS && chance(run.size(), repeats - run.size(), runs.size()) < CHANCE)
                .forEach(run -> run.forEach(halted::set));
        return halted;
    }

    /** Of a run this long among all the runs, if values repeat independently, and as often as they do outside it. */
    private static double chance(int length, long otherRepeats, int runs) {
        return runs * StrictMath.pow((double) (otherRepeats + 1) / (double) (otherRepeats + 1 + runs), length);
    }

    /** Whether the values mostly move by their smallest step, as a coarse sensor's do. It rests for long whenever its level does. */
    private static boolean coarse(List<Tick> ticks) {
        double[] values = ticks.stream()
                .filter(tick -> tick.size() > 0)
                .mapToDouble(tick -> tick.value(0))
                .filter(Double::isFinite)
                .toArray();
        double[] changes = IntStream.range(1, values.length)
                .mapToDouble(t -> Math.abs(values[t] - values[t - 1]))
                .filter(change -> change > 0)
                .sorted()
                .toArray();
        return changes.length > 0 && changes[(int) (COARSE_SHARE * changes.length)] < 1.5 * changes[0];
    }
}
