package dev.undercurrent.filters.internal.model.structural;

import dev.undercurrent.filters.internal.math.LinearMap;
import dev.undercurrent.filters.internal.math.Matrices;
import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.model.Transition;
import dev.undercurrent.filters.internal.model.linear.LinearTransition;
import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;

/** Moves the hidden columns of a simulated state, and fills in the reported columns before them. */
final class ReportingTransition implements Transition {
    private final LinearTransition hidden;
    private final DMatrixRMaj readouts;

    ReportingTransition(LinearMap map, double[][] readouts) {
        hidden = new LinearTransition(map);
        this.readouts = new DMatrixRMaj(readouts);
    }

    private double[][] hidden(double[][] columns) {
        return Arrays.copyOfRange(columns, readouts.numRows, columns.length);
    }

    @Override
    public void condition(double[][] from, double[][] conditionals) {
        hidden.condition(hidden(from), hidden(conditionals));
    }

    @Override
    public void draw(double[][] conditionals, Rng random, double[][] to) {
        hidden.draw(hidden(conditionals), random, hidden(to));
        for (int c = 0; c < readouts.numRows; c++) {
            Matrices.applyRow(readouts, c, hidden(to), 0, to[c]);
        }
    }

    @Override
    public Density density() {
        return hidden.density();
    }

    @Override
    public void logDensity(double[][] conditionals, double[][] states, double[] out) {
        hidden.logDensity(hidden(conditionals), hidden(states), out);
    }
}
