package dev.undercurrent.filters.internal.filter.variance;

import dev.undercurrent.filters.internal.filter.particle.Move;
import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import dev.undercurrent.filters.internal.math.Scratch;
import dev.undercurrent.filters.internal.math.Sums;
import java.util.Arrays;

/** Chan and Lai's Monte Carlo variance of a mean, which groups particles by their first ancestor. It falls to zero once all share one. */
final class ChanLaiVariance extends MeanVariance {
    private static final String SECTION = "chan-lai";

    private final Ancestors founders;

    ChanLaiVariance(int size) {
        founders = new Ancestors(size);
    }

    @Override
    void resampled(Move move, int[] parents) {
        founders.inherit(parents);
    }

    @Override
    void variances(double[][] influences, Move move, double[] out) {
        try (Scratch scratch = Scratch.open(move.to().size())) {
            Arrays.setAll(out, c -> Sums.sumOfSquares(founders.totals(influences[c], scratch)));
        }
    }

    @Override
    public void write(StateWriter out) {
        out.section(SECTION, founders::write);
    }

    @Override
    public void read(StateReader in) {
        in.section(SECTION, founders::read);
    }

    @Override
    void restart() {
        founders.restart();
    }
}
