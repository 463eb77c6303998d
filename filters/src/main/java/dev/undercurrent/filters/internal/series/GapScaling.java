package dev.undercurrent.filters.internal.series;

import java.util.Collection;
import java.util.Locale;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;

/**
 * Tests what {@code scaleByGap} assumes, that a return's variance is proportional to its gap. If so, returns that are divided by
 * the roots of their gaps are as large after the shortest third of the gaps as after the longest third. Their absolute values are
 * compared, and not their squares, which one jump would rule.
 */
public final class GapScaling {
    /** Volatility rises with the pace of trading, so sizes within this factor of each other are no sign of a fault. */
    private static final double FAR = 2;

    /** They must also differ by this many standard errors, each of which rests on at least that many returns. */
    private static final double SIGNIFICANT = 3;

    private static final int FEWEST = 20;

    /** The moments of some scaled returns' absolute values. */
    private static final class Sizes {
        long count;
        double sum;
        double squares;

        void add(long moreCount, double moreSum, double moreSquares) {
            count += moreCount;
            sum += moreSum;
            squares += moreSquares;
        }

        double mean() {
            return sum / (double) count;
        }

        double varianceOfMean() {
            return (squares / (double) count - mean() * mean()) / (double) count;
        }
    }

    /** By the gap's binary exponent, so that the memory does not grow with the series. */
    private final NavigableMap<Integer, Sizes> byGap = new TreeMap<>();

    private long count;

    /** Takes note of a return as it came, and of the gap that it spans, in any one unit. */
    public void add(double change, double gap) {
        if (gap > 0 && Double.isFinite(change)) {
            double size = Math.abs(change) / Math.sqrt(gap);
            byGap.computeIfAbsent(Math.getExponent(gap), any -> new Sizes()).add(1, size, size * size);
            count++;
        }
    }

    /** Says so if the returns contradict the assumption. */
    public Optional<String> warning() {
        Sizes brief = firstThird(byGap.values());
        Sizes lengthy = firstThird(byGap.descendingMap().values());
        double ratio = brief.mean() / lengthy.mean();
        boolean contradicted = Math.min(brief.count, lengthy.count) >= FEWEST
                && (ratio > FAR || ratio < 1 / FAR)
                && Math.abs(brief.mean() - lengthy.mean())
                        > SIGNIFICANT * Math.sqrt(brief.varianceOfMean() + lengthy.varianceOfMean());
        if (!contradicted) {
            return Optional.empty();
        }
        return Optional.of(String.format(
                Locale.ROOT,
                "a return's variance is far from proportional to its gap, which scaleByGap assumes: the shortest gaps imply %.1f times the volatility of the longest, so it cannot be trusted. Prices that move by whole ticks, or between bid and ask, do this. Use the last price of each minute or longer, without scaleByGap",
                ratio));
    }

    private Sizes firstThird(Collection<Sizes> bins) {
        Sizes third = new Sizes();
        for (Sizes bin : bins) {
            if (3 * third.count < count) {
                third.add(bin.count, bin.sum, bin.squares);
            }
        }
        return third;
    }
}
