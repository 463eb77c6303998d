package dev.undercurrent.filters.internal.filter.variance;

import dev.undercurrent.filters.internal.filter.estimate.Report;
import dev.undercurrent.filters.internal.filter.particle.Move;
import dev.undercurrent.filters.internal.filter.particle.Observer;
import dev.undercurrent.filters.internal.filter.particle.Rescued;
import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import dev.undercurrent.filters.internal.math.Covariance;
import dev.undercurrent.filters.internal.math.Gaussian;
import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.Matrices;
import dev.undercurrent.filters.internal.math.Scratch;
import dev.undercurrent.filters.internal.math.Sums;
import java.util.Arrays;
import java.util.Objects;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/**
 * The error that all particles share after a step was redone, and that no comparison of them with each other can show. It is added
 * to the Monte Carlo variances until the filter has forgotten it.
 *
 * <p>A cloud whose mean is off by e is the right one with each weight multiplied by 1 + eᵀP⁻¹(x − mean), where P is its covariance.
 * So the next mean is off by the covariance of each new particle with that factor at its parent.
 */
final class RescueError implements Observer {
    private static final String SECTION = "rescue error";

    /** An error is forgotten once its square is below this share of the rest of the variance, in every component. */
    private static final double NEGLIGIBLE = 0.05;

    /** For each component; null while there is none. */
    private double @Nullable [] errors;

    @Override
    public void observe(Move move, Report report) {
        Rescued rescued = move.rescued();
        if (rescued == null && errors == null) {
            return;
        }
        double[] last = Objects.requireNonNullElse(errors, new double[report.state.length]);
        double[] now = rescued == null ? carried(last, move, report) : renewed(last, rescued);
        boolean matters = false;
        for (int c = 0; c < now.length; c++) {
            matters |= now[c] * now[c] > NEGLIGIBLE * report.mcVariances[c];
            report.mcVariances[c] += now[c] * now[c];
        }
        errors = matters ? now : null;
    }

    private static double[] renewed(double[] last, Rescued rescued) {
        double[] now = new double[last.length];
        for (int c = 0; c < now.length; c++) {
            double error = rescued.errors().get(c);
            now[c] = Math.copySign(StrictMath.hypot(error, rescued.kept().get(c) * last[c]), error);
        }
        return now;
    }

    private static double[] carried(double[] last, Move move, Report report) {
        int free = move.model().freeComponents();
        Gaussian old = Gaussian.of(move.from().states(), free, move.from().weights());
        DMatrixRMaj slopes = new Covariance(old.covariance()).divide(Matrices.row(Arrays.copyOf(last, free)));
        try (Scratch scratch = Scratch.open(move.to().size())) {
            double[][] factors = scratch.columns(1);
            double shift = -Matrices.times(slopes, old.mean()).get(0);
            Matrices.applyRow(slopes, 0, move.from().states(), shift, factors[0]);
            double[] inherited = scratch.gathered(factors, move.parents())[0];
            double[] influences = scratch.column();
            double[] now = new double[last.length];
            for (int c = 0; c < now.length; c++) {
                Kernels.weightedDeviations(
                        move.to().weights(), move.to().states()[c], report.state[c].mean(), influences);
                now[c] = Sums.dot(influences, inherited);
            }
            return now;
        }
    }

    @Override
    public void write(StateWriter out) {
        if (errors != null) {
            out.section(SECTION, body -> body.vector(errors));
        }
    }

    @Override
    public void read(StateReader in) {
        in.section(SECTION, body -> errors = body.vector());
    }

    @Override
    public void readResized(StateReader in, int storedSize, int[] chosen) {
        read(in);
    }
}
