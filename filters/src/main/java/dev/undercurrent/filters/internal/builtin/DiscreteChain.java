package dev.undercurrent.filters.internal.builtin;

import dev.undercurrent.filters.internal.math.Elementary;
import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.MarkovChain;
import dev.undercurrent.filters.internal.math.Normal;
import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.model.Capabilities;
import dev.undercurrent.filters.internal.model.Capability;
import dev.undercurrent.filters.internal.model.DiscreteStates;
import dev.undercurrent.filters.internal.model.Emission;
import dev.undercurrent.filters.internal.model.Model;
import dev.undercurrent.filters.internal.model.StateLayout;
import dev.undercurrent.filters.internal.model.Step;
import dev.undercurrent.filters.internal.model.Transition;
import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;

/**
 * A hidden, pairwise or triplet Markov chain with discrete states and normal observations.
 *
 * <p>In state j the observation has mean[j] and sd[j]. Two links make the chain pairwise: the observation's standard
 * score u has correlation[i][j] with the last one, and adds feedback[i][j]·u to the log-odds of going from i to j. A
 * triplet chain has several states for each regime that is reported, as {@code classes} says.
 *
 * <p>The components are the mean and the standard deviation of the observation, given the two states and the last one.
 */
final class DiscreteChain extends Model implements Emission, DiscreteStates {
    private static final int DRIFT = 0;
    private static final int VOLATILITY = 1;
    private static final int STATE = 2;
    private static final int CLASS = 3;
    private static final double MAX_SCORE = 1e6;

    private final double[] means;
    private final double[] sds;
    private final MarkovChain chain;
    private final MarkovChain settled;
    private final DMatrixRMaj correlation;
    private final DMatrixRMaj feedback;
    private final int[] classes;

    private final Capabilities capabilities = Capabilities.BUILT_IN
            .with(Capability.DISCRETE_STATES, this)
            .without(Capability.UNCONSTRAINED, "its states are discrete");

    DiscreteChain(
            double[] means,
            double[] sds,
            MarkovChain chain,
            DMatrixRMaj correlation,
            DMatrixRMaj feedback,
            int[] classes) {
        super(
                new StateLayout(
                        List.of("drift", "volatility"),
                        1 + Arrays.stream(classes).max().orElseThrow(),
                        CLASS + 1),
                1);
        this.means = means;
        this.sds = sds;
        this.chain = chain;
        settled = chain.settled();
        this.correlation = correlation;
        this.feedback = feedback;
        this.classes = classes;
    }

    @Override
    public int count() {
        return means.length;
    }

    /** The last observation's standard score in a state, or NaN if there was none. */
    private double score(int state, Step step) {
        double[] previous = step.previous();
        return previous == null || step.first()
                ? Double.NaN
                : Math.max(-MAX_SCORE, Math.min((previous[0] - means[state]) / sds[state], MAX_SCORE));
    }

    @Override
    public double[] next(int from, Step step) {
        double score = score(from, step);
        double[] weights = new double[count()];
        Arrays.setAll(
                weights,
                to -> Elementary.log((step.first() ? settled : chain).probability(from, to))
                        + (Double.isNaN(score) ? 0 : feedback.get(from, to) * score));
        Elementary.normalize(weights, weights);
        return weights;
    }

    @Override
    public void place(int from, int to, Step step, double[][] states, int row) {
        double score = score(from, step);
        double rho = Double.isNaN(score) ? 0 : correlation.get(from, to);
        states[DRIFT][row] = means[to] + (rho == 0 ? 0 : rho * sds[to] * score);
        states[VOLATILITY][row] = sds[to] * Math.sqrt(1 - rho * rho);
        states[STATE][row] = to;
        states[CLASS][row] = classes[to];
    }

    @Override
    public Transition prior(Step step) {
        return transition(step);
    }

    @Override
    public Transition transition(Step step) {
        double[][] next = new double[count()][];
        Arrays.setAll(next, from -> next(from, step));
        MarkovChain now = new MarkovChain(new DMatrixRMaj(next));
        return new Transition() {
            @Override
            public void condition(double[][] from, double[][] conditionals) {
                Kernels.copy(from, conditionals);
            }

            @Override
            public void draw(double[][] conditionals, Rng random, double[][] to) {
                for (int i = 0; i < to[0].length; i++) {
                    place((int) conditionals[STATE][i], now.next((int) conditionals[STATE][i], random), step, to, i);
                }
            }

            @Override
            public Density density() {
                return Density.NONE;
            }

            @Override
            public void logDensity(double[][] conditionals, double[][] states, double[] out) {
                throw new IllegalStateException("a discrete chain has no transition density");
            }
        };
    }

    @Override
    protected Capabilities capabilities() {
        return capabilities;
    }

    @Override
    public Emission emission(Step step) {
        return this;
    }

    @Override
    public void logLikelihood(double[][] states, double[] y, double[] out) {
        normalScores(states, 0, y[0], out);
        Arrays.setAll(out, i -> -0.5 * out[i] * out[i] - Elementary.log(states[VOLATILITY][i]) - Normal.LOG_SQRT_2_PI);
    }

    @Override
    public void normalScores(double[][] states, int component, double value, double[] out) {
        Arrays.setAll(out, i -> (value - states[DRIFT][i]) / states[VOLATILITY][i]);
    }

    @Override
    public void draw(double[][] states, Rng random, double[][] out) {
        Arrays.setAll(out[0], i -> states[DRIFT][i] + states[VOLATILITY][i] * random.normal());
    }

    @Override
    public boolean moments(double[][] states, int component, double[] drifts, double[] variances) {
        Kernels.copy(states[DRIFT], drifts);
        Kernels.multiply(states[VOLATILITY], states[VOLATILITY], variances);
        return true;
    }
}
