package dev.undercurrent.filters.internal.filter.variance;

import dev.undercurrent.filters.internal.filter.particle.BackwardKernel;
import dev.undercurrent.filters.internal.filter.particle.Move;
import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.math.Sums;
import org.ejml.data.DMatrixRMaj;

/**
 * The Monte Carlo variance of a mean, by Petetin's Algorithm 3.2. It is −Σᵢⱼ uⁱuʲ𝒯⁰(i,j) / Σᵢⱼ WⁱWʲ𝒯⁰(i,j), where 𝒯⁰ follows the backward kernel,
 * exactly or by a few draws from it.
 */
final class BackwardVariance extends MeanVariance {
    private static final String SECTION = "pairs";

    private final int size;
    private final int draws;
    private final PairMatrix apart;
    private final Rng random = new Rng(0);

    /** With no draws, the kernel is applied exactly. */
    BackwardVariance(int size, int draws) {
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
    void variances(double[][] influences, Move move, double[] out) {
        double total = apart.form(move.to().weights());
        for (int c = 0; c < out.length; c++) {
            double variance = -apart.form(influences[c]) / total;
            // The estimate is a difference, and noise can take it below zero. The last step's own share never is.
            out[c] = variance > 0 && total > 0 ? variance : Sums.sumOfSquares(influences[c]);
        }
    }

    @Override
    public void write(StateWriter out) {
        out.section(SECTION, apart::write);
    }

    @Override
    public void read(StateReader in) {
        in.section(SECTION, apart::read);
    }

    @Override
    void restart() {
        apart.restart();
    }
}
