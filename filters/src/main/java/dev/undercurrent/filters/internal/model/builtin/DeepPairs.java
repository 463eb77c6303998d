package dev.undercurrent.filters.internal.model.builtin;

import dev.undercurrent.filters.internal.math.Elementary;
import dev.undercurrent.filters.internal.math.gradient.Layer;

/**
 * The deep pairwise chain (Petetin, 2023, section 5.3). One hidden layer reads the last observation's standard score, and corrects
 * the log-odds, the mean and the logarithm of the sd that a linear chain gives each pair of states.
 *
 * @param centre with {@code scale}, turns an observation into a standard score
 * @param output has those three corrections for each pair in turn, where (i, j) is pair i × states + j
 */
public record DeepPairs(PairLaw linear, int states, double centre, double scale, Layer hidden, Layer output)
        implements PairLaw {
    public static final int CORRECTIONS = 3;

    /** Far beyond this score every unit has saturated. */
    private static final double MAX_INPUT = 1e3;

    /** No correction changes an sd by more than e to this power. */
    private static final double MAX_LOG_FACTOR = 10;

    /** The network's input. */
    public double score(double previous) {
        return Math.max(-MAX_INPUT, Math.min((previous - centre) / scale, MAX_INPUT));
    }

    /** Its outputs after an observation. */
    public double[] corrections(double previous) {
        double[] units = new double[hidden.outputs()];
        double[] corrections = new double[output.outputs()];
        hidden.apply(new double[] {score(previous)}, units);
        Elementary.tanh(units);
        output.apply(units, corrections);
        return corrections;
    }

    @Override
    public Move move(int from, int to, double previous) {
        return Double.isNaN(previous)
                ? linear.move(from, to, previous)
                : corrected(from, to, previous, corrections(previous));
    }

    /** A move, given the {@link #corrections}. */
    public Move corrected(int from, int to, double previous, double[] corrections) {
        Move plain = linear.move(from, to, previous);
        int at = CORRECTIONS * (from * states + to);
        return new Move(
                plain.logOdds() + corrections[at],
                plain.mean() + scale * corrections[at + 1],
                plain.sd() * Elementary.exp(Math.max(-MAX_LOG_FACTOR, Math.min(corrections[at + 2], MAX_LOG_FACTOR))));
    }
}
