package dev.undercurrent.filters.internal.variance;

import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.math.Sums;
import dev.undercurrent.filters.internal.particle.BackwardKernel;
import dev.undercurrent.filters.internal.particle.Move;
import dev.undercurrent.filters.internal.state.StateReader;
import dev.undercurrent.filters.internal.state.StateWriter;
import org.ejml.data.DMatrixRMaj;

/**
 * Petetin's Algorithm 3.2: the variance is −Σᵢⱼ uⁱuʲ𝒯⁰(i,j) / Σᵢⱼ WⁱWʲ𝒯⁰(i,j), where 𝒯⁰ follows the backward kernel,
 * exactly or by a few draws from it.
 */
final class BackwardVariance extends MeanVariance {
    private final int size;
    private final int draws;
    private final PairMatrix apart;
    private final Rng random = new Rng(0);
    private double total;

    /** With no draws, the kernel is applied exactly. */
    BackwardVariance(int size, int draws) {
        super("pairs");
        this.size = size;
        this.draws = draws;
        apart = new PairMatrix(size);
    }

    @Override
    void resampled(Move move, int[] parents) {
        if (draws > 0) {
            int[][] drawn = new int[draws][size];
            random.reseed(move.step().seed(), Rng.Purpose.VARIANCE);
            BackwardKernel.REJECTION.draw(move, random, drawn);
            apart.advancePaired(drawn);
        } else {
            double[][] backward = new double[size][size];
            for (int i = 0; i < size; i++) {
                BackwardKernel.row(move, i, backward[i]);
                // Products of smaller probabilities would be subnormal, and slow.
                Kernels.clamp(backward[i], 1e-100, 1);
            }
            apart.advance(new DMatrixRMaj(backward));
        }
        apart.rescale();
    }

    @Override
    double variance(int component, double[] influences, Move move) {
        if (component == 0) {
            total = apart.form(move.to().weights());
        }
        double variance = -apart.form(influences) / total;
        // The estimate is a difference, and noise can take it below zero. The last step's own share never is.
        return variance > 0 && total > 0 ? variance : Sums.sumOfSquares(influences);
    }

    @Override
    void writeBody(StateWriter out) {
        apart.write(out);
    }

    @Override
    void readBody(StateReader in) {
        apart.read(in);
    }

    @Override
    void restart() {
        apart.restart();
    }
}
