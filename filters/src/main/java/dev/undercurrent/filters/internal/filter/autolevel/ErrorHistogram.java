package dev.undercurrent.filters.internal.filter.autolevel;

import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import dev.undercurrent.filters.internal.math.Elementary;
import dev.undercurrent.filters.internal.math.Kernels;
import java.util.stream.IntStream;

/**
 * The distribution of the scaled errors, learned as a histogram that slowly forgets. Real errors follow no textbook law, and this is
 * what keeps the probabilities honest.
 *
 * <p>A score's <em>place</em> is u = asinh(score), which is the score near zero and its logarithm further out. Bins widen with u. To the counts is added a
 * logistic distribution in u, whose tails fall as a power of the score. It stands in for the ticks not yet seen.
 */
final class ErrorHistogram {
    /** An odd number, so that an exact prediction falls in the middle of a bin. They reach to a score of 5e10. */
    private static final int BINS = 97;

    private static final double WIDTH = 0.14;
    private static final double REACH = BINS * WIDTH / 2;

    /** Bins are even in u / (1 + |u| / this). */
    private static final double SQUEEZE = 9;

    /** The two bins beyond this place have no end, and the share of their ticks beyond u is this over u.  */
    private static final double OUTER = placeAt(BINS - 1);

    /** The logistic distribution counts for this many ticks. */
    private static final double PRIOR_TICKS = 50;

    /** The tails of Student's t with two degrees of freedom, which are as heavy as those of real errors. */
    private static final double POWER = 2.0;

    /** For each edge of a bin, the ticks of that distribution below it. */
    private static final double[] PRIOR_BELOW = IntStream.rangeClosed(0, BINS)
            .mapToDouble(edge -> priorBelow(placeAt(edge)))
            .toArray();

    /** A score counts for no more than this in the standard deviation, which a single glitch would otherwise own for a whole memory. */
    private static final double LARGEST_SCORE = 10;

    private final double kept;
    private final double[] counts = new double[BINS];
    private double total;
    private double sumOfSquares;

    /** It rests on about the last {@code memory} errors. */
    ErrorHistogram(double memory) {
        kept = 1 - 1 / memory;
    }

    private static double priorBelow(double u) {
        return PRIOR_TICKS / (1 + Elementary.exp(-POWER * u));
    }

    /** asinh(score). */
    static double place(double score) {
        double size = Math.min(Math.abs(score), 1e100);
        return Math.copySign(Elementary.log(size + Math.sqrt(size * size + 1)), score);
    }

    /** How many bins lie below a place. */
    private static double position(double place) {
        return (place / (1 + Math.abs(place) / SQUEEZE) + REACH) / WIDTH;
    }

    private static double placeAt(double position) {
        double even = position * WIDTH - REACH;
        return even / (1 - Math.abs(even) / SQUEEZE);
    }

    /** The ticks in a bin that is counted from below if {@code side} is 1, and from above if it is −1. */
    private double count(int bin, int side) {
        return counts[side > 0 ? bin : BINS - 1 - bin];
    }

    /** The probability of a place this low if {@code side} is 1, and of one this high if it is −1. */
    double tail(double place, int side) {
        double position = position(side * place);
        int bin = (int) Math.max(0, Math.min(position, BINS - 1));
        double ticks = 0;
        for (int b = 0; b < bin; b++) {
            ticks += count(b, side);
        }
        if (Math.abs(place) > OUTER) {
            double beyond = OUTER / Math.abs(place);
            ticks += priorBelow(side * place) + count(bin, side) * (bin == 0 ? beyond : 1 - beyond);
        } else {
            ticks += PRIOR_BELOW[bin] + (position - bin) * (count(bin, side) + PRIOR_BELOW[bin + 1] - PRIOR_BELOW[bin]);
        }
        return ticks / (total + PRIOR_TICKS);
    }

    /** The score with this probability below it if {@code side} is 1, and above it if it is −1. The probability must be over 1e-7. */
    double quantile(double probability, int side) {
        double wanted = probability * (total + PRIOR_TICKS);
        double passed = 0;
        int bin = 0;
        while (bin < BINS - 1 && passed + count(bin, side) + PRIOR_BELOW[bin + 1] < wanted) {
            passed += count(bin++, side);
        }
        double within =
                (wanted - passed - PRIOR_BELOW[bin]) / (count(bin, side) + PRIOR_BELOW[bin + 1] - PRIOR_BELOW[bin]);
        double growth = Elementary.exp(side * placeAt(bin + within));
        return (growth - 1 / growth) / 2;
    }

    /** The log-density of the score that has this place. */
    double logDensity(double place) {
        double size = Math.abs(place);
        double logCosh = size + Elementary.log((1 + Elementary.exp(-2 * size)) / 2);
        int bin = bin(place);
        double ticks = size > OUTER
                ? POWER * priorBelow(-size) + counts[bin] * OUTER / (size * size)
                : (counts[bin] + PRIOR_BELOW[bin + 1] - PRIOR_BELOW[bin])
                        / (WIDTH * (1 + size / SQUEEZE) * (1 + size / SQUEEZE));
        return Elementary.log(ticks / (total + PRIOR_TICKS)) - logCosh;
    }

    /** The place that lies this share of the way through the same bin. In an endless bin it is the place itself. */
    static double withinBin(double place, double share) {
        return Math.abs(place) > OUTER ? place : placeAt(bin(place) + share);
    }

    private static int bin(double place) {
        return (int) Math.max(0, Math.min(position(place), BINS - 1));
    }

    double sd() {
        return Math.sqrt((sumOfSquares + PRIOR_TICKS) / (total + PRIOR_TICKS));
    }

    void add(double score, double place) {
        // A count that is never renewed stops short of the numbers so tiny that arithmetic on them is slow.
        Kernels.affine(counts, kept, Double.MIN_NORMAL, counts);
        counts[bin(place)]++;
        total = kept * total + 1;
        sumOfSquares = kept * sumOfSquares + Math.min(score * score, LARGEST_SCORE * LARGEST_SCORE);
    }

    void write(StateWriter out) {
        out.doubles(counts);
        out.real(total);
        out.real(sumOfSquares);
    }

    void read(StateReader in) {
        in.doubles(counts);
        total = in.real();
        sumOfSquares = in.real();
    }
}
