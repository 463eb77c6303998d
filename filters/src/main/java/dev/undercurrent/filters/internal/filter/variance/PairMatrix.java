package dev.undercurrent.filters.internal.filter.variance;

import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import dev.undercurrent.filters.internal.math.Matrices;
import dev.undercurrent.filters.internal.math.Scratch;
import dev.undercurrent.filters.internal.math.Sums;
import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;

/**
 * A symmetric N × N measure on pairs of different particles. As Petetin's 𝒯⁰ it holds, up to a factor, the probability
 * that two paths drawn backwards from i and j never meet.
 */
final class PairMatrix {
    /** A thread's spare rows, which change places with a matrix's own at each update. */
    private static final ThreadLocal<float[][]> SPARE = ThreadLocal.withInitial(() -> new float[0][]);

    /** Entries below this, of a matrix scaled to about 1, would soon be subnormal and slow. */
    private static final float NEGLIGIBLE = 1e-30f;

    private final int size;
    private float[][] rows;

    /** One for every pair of different particles. */
    public PairMatrix(int size) {
        this.size = size;
        rows = new float[size][size];
        restart();
    }

    void restart() {
        for (int i = 0; i < size; i++) {
            Arrays.fill(rows[i], 1);
            rows[i][i] = 0;
        }
    }

    private float[][] spare() {
        return SPARE.get().length == size ? SPARE.get() : new float[size][size];
    }

    private void replace(float[][] next) {
        for (int i = 0; i < size; i++) {
            next[i][i] = 0;
        }
        SPARE.set(rows);
        rows = next;
    }

    /** Sets the matrix to w·wᵀ, off the diagonal. */
    public void setOuter(double[] w) {
        for (int i = 0; i < size; i++) {
            for (int j = 0; j < size; j++) {
                rows[i][j] = (float) (w[i] * size * w[j] * size);
            }
            rows[i][i] = 0;
        }
    }

    /** Moves on a step, pairing each particle's m-th draw with every other's m-th: O(M·N²). */
    public void advancePaired(int[][] draws) {
        float[][] next = spare();
        for (int k = 0; k < size; k++) {
            float[] row = next[k];
            Arrays.fill(row, 0);
            for (int[] draw : draws) {
                addGathered(rows[draw[k]], draw, row);
            }
        }
        replace(next);
    }

    /** Moves on a step to B·T·Bᵀ, where row k of B spreads evenly over particle k's draws: O(M·N²). */
    public void advance(int[][] draws) {
        float[][] next = spare();
        float[] mixed = new float[size];
        for (int k = 0; k < size; k++) {
            Arrays.fill(mixed, 0);
            Arrays.fill(next[k], 0);
            for (int[] draw : draws) {
                add(rows[draw[k]], mixed);
            }
            for (int[] draw : draws) {
                addGathered(mixed, draw, next[k]);
            }
        }
        replace(next);
    }

    /** Moves on a step to B·T·Bᵀ for a dense B: O(N³). */
    public void advance(DMatrixRMaj backward) {
        DMatrixRMaj dense = new DMatrixRMaj(size, size);
        Arrays.setAll(dense.data, at -> rows[at / size][at % size]);
        // T is symmetric, so this is B·T·Bᵀ, by the product that EJML does fastest.
        DMatrixRMaj next = Matrices.times(backward, Matrices.transpose(Matrices.times(backward, dense)));
        for (int i = 0; i < size; i++) {
            for (int j = 0; j < size; j++) {
                rows[i][j] = i == j ? 0 : (float) next.unsafe_get(i, j);
            }
        }
    }

    /** Moves back a step to Bᵀ·P·B: each pair follows its draws, and those that meet drop out. */
    public void retreat(int[][] draws) {
        float[][] next = spare();
        float[] spread = new float[size];
        float share = 1f / (draws.length * draws.length);
        Arrays.stream(next).forEach(row -> Arrays.fill(row, 0));
        for (int k = 0; k < size; k++) {
            Arrays.fill(spread, 0);
            for (int[] draw : draws) {
                for (int l = 0; l < size; l++) {
                    spread[draw[l]] += share * rows[k][l];
                }
            }
            for (int[] draw : draws) {
                add(spread, next[draw[k]]);
            }
        }
        replace(next);
    }

    /** Multiplies each entry by the other matrix's. */
    public void multiply(PairMatrix other) {
        for (int i = 0; i < size; i++) {
            for (int j = 0; j < size; j++) {
                rows[i][j] *= other.rows[i][j];
            }
        }
    }

    /**
     * Scales the largest entry to 1. As printed, the recursion decays like exp(−t/N) and takes the variance estimate
     * with it; dividing by {@code form(weights)} where it is used undoes whatever scale is left.
     */
    public void rescale() {
        float max = 0;
        for (float[] row : rows) {
            for (float value : row) {
                max = Math.max(max, value);
            }
        }
        if (!(max > NEGLIGIBLE)) {
            // Every pair has met, as after a collapse to one particle, and the past holds nothing more to learn.
            restart();
            return;
        }
        float scale = 1 / max;
        for (float[] row : rows) {
            for (int j = 0; j < size; j++) {
                row[j] = Math.max(row[j] * scale - NEGLIGIBLE, 0);
            }
        }
    }

    /** uᵀ·T·u. */
    public double form(double[] u) {
        try (Scratch scratch = Scratch.open(size)) {
            double[] wide = scratch.column();
            double total = 0;
            for (int i = 0; i < size; i++) {
                for (int j = 0; j < size; j++) {
                    wide[j] = rows[i][j];
                }
                total += u[i] * Sums.dot(wide, u);
            }
            return total;
        }
    }

    private static void add(float[] from, float[] to) {
        for (int i = 0; i < to.length; i++) {
            to[i] += from[i];
        }
    }

    private static void addGathered(float[] from, int[] indices, float[] to) {
        for (int i = 0; i < to.length; i++) {
            to[i] += from[indices[i]];
        }
    }

    public void write(StateWriter out) {
        Arrays.stream(rows).forEach(out::floats);
    }

    public void read(StateReader in) {
        Arrays.stream(rows).forEach(in::floats);
    }
}
