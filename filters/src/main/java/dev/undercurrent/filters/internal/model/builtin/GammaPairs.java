package dev.undercurrent.filters.internal.model.builtin;

import dev.undercurrent.filters.internal.math.Elementary;
import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.model.Emission;
import dev.undercurrent.filters.internal.model.law.NoncentralGamma;
import java.util.Arrays;

/**
 * The pairwise chain with gamma noise (Gorynin, 2017, equation 4.38). It has the means, sds and correlations of the normal one, so
 * its values lie above mean − sd·√shape. Given the last observation, the next is a noncentral gamma variate.
 *
 * <p>As an emission it reads two more columns of the state: that least value, and the noncentrality.
 */
record GammaPairs(NormalPairs moments, double shape) implements PairLaw, Emission {

    private static final int LEAST = DiscreteChain.FIRST_OWN_COLUMN;
    private static final int NONCENTRALITY = LEAST + 1;

    /** How far the observation before a move lay above its least value, in units of its scale. */
    private double excess(int from, int to, double previous) {
        return moments.score(from, to, previous) * Math.sqrt(shape) + shape;
    }

    private double least(int from, int to) {
        return moments.means().get(from, to) - moments.sds().get(from, to) * Math.sqrt(shape);
    }

    private double noncentrality(int from, int to, double previous) {
        double rho = moments.correlation().get(from, to);
        return Double.isNaN(previous) ? 0 : rho * Math.max(0, excess(from, to, previous)) / (1 - rho);
    }

    @Override
    public Move move(int from, int to, double previous) {
        if (Double.isNaN(previous)) {
            return moments.move(from, to, previous);
        }
        double scale = moments.sds().get(from, to)
                / Math.sqrt(shape)
                * (1 - moments.correlation().get(from, to));
        double noncentrality = noncentrality(from, to, previous);
        double evidence = moments.byPair()
                ? Math.max(-Elementary.EXP_LIMIT, NoncentralGamma.logDensity(excess(from, to, previous), shape, 0))
                        - Elementary.log(moments.sds().get(to, from))
                : 0;
        return new Move(
                moments.feedback().get(from, to) * moments.score(from, to, previous) + evidence,
                least(from, to) + scale * (shape + noncentrality),
                scale * Math.sqrt(shape + 2 * noncentrality));
    }

    @Override
    public int ownColumns() {
        return NONCENTRALITY + 1 - LEAST;
    }

    @Override
    public Emission emission() {
        return this;
    }

    @Override
    public void place(int from, int to, double previous, double[][] states, int row) {
        states[LEAST][row] = least(from, to);
        states[NONCENTRALITY][row] = noncentrality(from, to, previous);
    }

    private double scale(double[][] states, int row) {
        return states[DiscreteChain.VOLATILITY][row] / Math.sqrt(shape + 2 * states[NONCENTRALITY][row]);
    }

    private double standard(double[][] states, int row, double value) {
        return (value - states[LEAST][row]) / scale(states, row);
    }

    @Override
    public void logLikelihood(double[][] states, double[] y, double[] out) {
        Arrays.setAll(
                out,
                i -> NoncentralGamma.logDensity(standard(states, i, y[0]), shape, states[NONCENTRALITY][i])
                        - Elementary.log(scale(states, i)));
    }

    @Override
    public void normalScores(double[][] states, int component, double value, double[] out) {
        Arrays.setAll(
                out, i -> NoncentralGamma.normalScore(standard(states, i, value), shape, states[NONCENTRALITY][i]));
    }

    @Override
    public void draw(double[][] states, Rng random, double[][] out) {
        Arrays.setAll(
                out[0],
                i -> states[LEAST][i]
                        + scale(states, i) * NoncentralGamma.draw(shape, states[NONCENTRALITY][i], random));
    }

    @Override
    public boolean moments(double[][] states, int component, double[] means, double[] variances) {
        return DiscreteChain.NORMAL.moments(states, component, means, variances);
    }
}
