package dev.undercurrent.filters.internal.model.builtin;

import dev.undercurrent.filters.internal.math.Elementary;
import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.MarkovChain;
import dev.undercurrent.filters.internal.math.Normal;
import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.model.Capability;
import dev.undercurrent.filters.internal.model.DiscreteStates;
import dev.undercurrent.filters.internal.model.Emission;
import dev.undercurrent.filters.internal.model.Model;
import dev.undercurrent.filters.internal.model.StateLayout;
import dev.undercurrent.filters.internal.model.Step;
import dev.undercurrent.filters.internal.model.Transition;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;

/**
 * A hidden, pairwise or triplet Markov chain with discrete states. Its {@link PairLaw} says how each move and each observation depend
 * on the last observation. A triplet chain has several states for each regime that is reported, as {@code classes} says.
 *
 * <p>The components are the mean and the standard deviation of the observation, given the two states and the last one.
 */
public final class DiscreteChain extends Model implements DiscreteStates {
    /** It is a discrete chain, whose moves a network can learn to correct. */
    public static final Capability<DiscreteChain> CHAIN = new Capability<>("it is no discrete chain");

    private static final int DRIFT = 0;
    static final int VOLATILITY = 1;
    private static final int STATE = 2;

    /** Any columns that the noise needs start here. The class comes last. */
    static final int FIRST_OWN_COLUMN = 3;

    /** Normal noise, by the two components. */
    static final Emission NORMAL = new Emission() {
        @Override
        public void logLikelihood(double[][] states, double[] y, double[] out) {
            normalScores(states, 0, y[0], out);
            Arrays.setAll(
                    out, i -> -0.5 * out[i] * out[i] - Elementary.log(states[VOLATILITY][i]) - Normal.LOG_SQRT_2_PI);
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
    };

    private final MarkovChain chain;
    private final MarkovChain settled;
    private final PairLaw law;
    private final boolean byPair;
    private final int[] classes;

    /** {@code byPair} says that even a first observation depends on the state before its own. */
    DiscreteChain(MarkovChain chain, PairLaw law, boolean byPair, int[] classes) {
        super(
                new StateLayout(
                        List.of("drift", "volatility"),
                        1 + Arrays.stream(classes).max().orElseThrow(),
                        FIRST_OWN_COLUMN + law.ownColumns() + 1),
                1);
        this.chain = chain;
        settled = chain.settled();
        this.law = law;
        this.byPair = byPair;
        this.classes = classes;
        capabilities
                .add(Capability.DISCRETE_STATES, this)
                .add(CHAIN, this)
                .add(Capability.READS_LAST_OBSERVATION)
                .lack(Capability.UNCONSTRAINED, "its states are discrete");
    }

    public MarkovChain chain() {
        return chain;
    }

    public PairLaw law() {
        return law;
    }

    /** The same chain of states under another law. */
    public DiscreteChain under(PairLaw other) {
        return new DiscreteChain(chain, other, byPair, classes);
    }

    @Override
    public int count() {
        return classes.length;
    }

    private static double previous(Step step) {
        double[] previous = step.previous();
        return previous == null || step.first() ? Double.NaN : previous[0];
    }

    @Override
    public double[] before() {
        return IntStream.range(0, count())
                .mapToDouble(state -> byPair ? settled.probability(0, state) : state == 0 ? 1 : 0)
                .toArray();
    }

    @Override
    public double[] next(int from, Step step) {
        MarkovChain moves = step.first() && !byPair ? settled : chain;
        double[] weights = new double[count()];
        Arrays.setAll(
                weights,
                to -> Elementary.log(moves.probability(from, to))
                        + law.move(from, to, previous(step)).logOdds());
        Elementary.normalize(weights, weights);
        return weights;
    }

    @Override
    public void place(int from, int to, Step step, double[][] states, int row) {
        PairLaw.Move move = law.move(from, to, previous(step));
        states[DRIFT][row] = move.mean();
        states[VOLATILITY][row] = move.sd();
        states[STATE][row] = to;
        states[states.length - 1][row] = classes[to];
        law.place(from, to, previous(step), states, row);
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
            public void draw(double[][] conditionals, Rng random, double[][] to) {
                for (int i = 0; i < to[0].length; i++) {
                    int from = step.first() && byPair ? settled.next(0, random) : (int) conditionals[STATE][i];
                    place(from, now.next(from, random), step, to, i);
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
    public Emission emission(Step step) {
        return law.emission();
    }
}
