package dev.undercurrent.filters.internal.variance;

import dev.undercurrent.filters.internal.math.Scratch;
import dev.undercurrent.filters.internal.math.Sums;
import dev.undercurrent.filters.internal.particle.Move;
import dev.undercurrent.filters.internal.state.StateReader;
import dev.undercurrent.filters.internal.state.StateWriter;

/** Groups particles by their ancestor at the first step. It falls to zero once all share one. */
final class ChanLaiVariance extends MeanVariance {
    private final Ancestors founders;

    ChanLaiVariance(int size) {
        super("chan-lai");
        founders = new Ancestors(size);
    }

    @Override
    void resampled(Move move, int[] parents) {
        founders.inherit(parents);
    }

    @Override
    double variance(int component, double[] influences, Move move) {
        try (Scratch scratch = Scratch.open(influences.length)) {
            double[] groups = founders.totals(influences, scratch);
            return Sums.sumOfSquares(groups);
        }
    }

    @Override
    void writeBody(StateWriter out) {
        founders.write(out);
    }

    @Override
    void readBody(StateReader in) {
        founders.read(in);
    }

    @Override
    void restart() {
        founders.restart();
    }
}
