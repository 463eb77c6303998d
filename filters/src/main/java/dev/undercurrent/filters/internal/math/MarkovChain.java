package dev.undercurrent.filters.internal.math;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** A chain of regimes, given by the probabilities of going from each (a row) to each (a column). The matrix is never changed. */
public record MarkovChain(DMatrixRMaj probabilities) {
    public int regimes() {
        return probabilities.numRows;
    }

    public double probability(int from, int to) {
        return probabilities.unsafe_get(from, to);
    }

    public int next(int from, Rng random) {
        double rest = random.uniform();
        int to = 0;
        while (to < regimes() - 1 && (rest -= probability(from, to)) > 0) {
            to++;
        }
        return to;
    }

    /** The chain that goes from anywhere straight to this one's long-run distribution. */
    public MarkovChain settled() {
        // Staying put half the time leaves the long-run distribution as it is, and makes a periodic chain converge too.
        DMatrixRMaj power = CommonOps_DDRM.add(0.5, probabilities, 0.5, CommonOps_DDRM.identity(regimes()), null);
        for (int doubling = 0; doubling < 40; doubling++) {
            power = Matrices.times(power, power);
            CommonOps_DDRM.divideRows(CommonOps_DDRM.sumRows(power, null).data, power);
        }
        DMatrixRMaj average = new DMatrixRMaj(regimes(), regimes());
        average.fill(1.0 / regimes());
        return new MarkovChain(Matrices.times(average, power));
    }
}
