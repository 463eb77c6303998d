package dev.undercurrent.filters.internal.model;

import dev.undercurrent.filters.internal.math.Elementary;
import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.Matrices;
import dev.undercurrent.filters.internal.math.Normal;
import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.settings.Range;
import dev.undercurrent.filters.internal.settings.Settings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * A hidden, pairwise or triplet Markov chain with discrete states and normal observations.
 *
 * <p>In state j the observation has mean[j] and sd[j]. Two links make the chain pairwise: the observation's standard
 * score u has correlation[i][j] with the last one, and adds feedback[i][j]·u to the log-odds of going from i to j. A
 * triplet chain has several states for each regime that is reported, as {@code classes} says.
 *
 * <p>The components are the mean and the standard deviation of the observation, given the two states and the last one.
 */
public final class DiscreteChain implements Model, Emission {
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

    private DiscreteChain(
            double[] means,
            double[] sds,
            MarkovChain chain,
            DMatrixRMaj correlation,
            DMatrixRMaj feedback,
            int[] classes) {
        this.means = means;
        this.sds = sds;
        this.chain = chain;
        settled = chain.settled();
        this.correlation = correlation;
        this.feedback = feedback;
        this.classes = classes;
    }

    static DiscreteChain general(Settings settings) {
        double[] means = settings.vector("mean", 0, Range.ANY);
        int states = means.length;
        Range label = new Range(x -> x == Math.rint(x) && x >= 0 && x < states, "be a whole number below " + states);
        return new DiscreteChain(
                means,
                settings.vector("sd", states, Range.POSITIVE),
                MarkovChain.from(settings, "transition", states),
                correlation(settings, "correlation", states),
                settings.has("feedback")
                        ? settings.matrix("feedback", states, states)
                        : new DMatrixRMaj(states, states),
                settings.has("classes")
                        ? Arrays.stream(settings.vector("classes", states, label))
                                .mapToInt(x -> (int) x)
                                .toArray()
                        : Matrices.range(0, states));
    }

    /** Gorynin (2017), equation 4.57: two states, and the log-odds a + b·u of going to the first. */
    static DiscreteChain returns(Settings settings) {
        double[] means = settings.vector("mu", 2, Range.ANY);
        double[] sds = settings.vector("sigma", 2, Range.POSITIVE);
        double[][] probabilities = Arrays.stream(settings.vector("a", 2, Range.between(-30, 30)))
                .mapToObj(a -> new double[] {1 / (1 + StrictMath.exp(-a)), 1 / (1 + StrictMath.exp(a))})
                .toArray(double[][]::new);
        double[] b = settings.vector("b", 2, Range.ANY);
        return new DiscreteChain(
                means,
                sds,
                new MarkovChain(new DMatrixRMaj(probabilities)),
                correlation(settings, "rho", 2),
                new DMatrixRMaj(new double[][] {{b[0], 0}, {b[1], 0}}),
                new int[] {0, 1});
    }

    private static DMatrixRMaj correlation(Settings settings, String key, int states) {
        DMatrixRMaj correlation =
                settings.has(key) ? settings.matrix(key, states, states) : new DMatrixRMaj(states, states);
        if (CommonOps_DDRM.elementMaxAbs(correlation) >= 1) {
            throw settings.error(key, "must hold correlations, between -1 and 1");
        }
        return correlation;
    }

    static List<Parameter> generalParameters(Settings settings, IntFunction<DataSummary> data) {
        List<Parameter> parameters = new ArrayList<>(levels("mean", "sd", data.apply(0)));
        parameters.addAll(List.of(
                new Parameter("transition", Domain.STOCHASTIC, List.of(List.of(0.9, 0.1), List.of(0.1, 0.9))),
                Parameter.ifGiven("correlation", Domain.CORRELATION),
                Parameter.ifGiven("feedback", Domain.STRUCTURED)));
        return parameters;
    }

    static List<Parameter> returnsParameters(Settings settings, IntFunction<DataSummary> data) {
        List<Parameter> parameters = new ArrayList<>(levels("mu", "sigma", data.apply(0)));
        parameters.addAll(List.of(
                new Parameter("a", Domain.real(1), List.of(2.0, -2.0)),
                new Parameter("b", Domain.real(1), List.of(0.0, 0.0)),
                new Parameter("rho", Domain.CORRELATION, List.of(List.of(0.0, 0.0), List.of(0.0, 0.0)))));
        return parameters;
    }

    /** Two states that start apart: one lower and wilder, and one higher and calmer. */
    private static List<Parameter> levels(String meanKey, String sdKey, DataSummary data) {
        double sd = Math.sqrt(data.variance());
        return List.of(
                new Parameter(meanKey, Domain.real(sd), List.of(data.mean() - sd / 4, data.mean() + sd / 4)),
                new Parameter(sdKey, Domain.POSITIVE, List.of(1.3 * sd, 0.6 * sd)));
    }

    public int states() {
        return means.length;
    }

    /** The last observation's standard score in a state, or NaN if there was none. */
    private double score(int state, Step step) {
        double[] previous = step.previous();
        return previous == null || step.first()
                ? Double.NaN
                : Math.max(-MAX_SCORE, Math.min((previous[0] - means[state]) / sds[state], MAX_SCORE));
    }

    /** The probability of each state after {@code from}. */
    public double[] next(int from, Step step) {
        double score = score(from, step);
        double[] weights = new double[states()];
        Arrays.setAll(
                weights,
                to -> Elementary.log((step.first() ? settled : chain).probability(from, to))
                        + (Double.isNaN(score) ? 0 : feedback.get(from, to) * score));
        Elementary.normalize(weights, weights);
        return weights;
    }

    /** Sets one row of the columns to the state after a step from one discrete state to another. */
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
        double[][] next = new double[states()][];
        Arrays.setAll(next, from -> next(from, step));
        MarkovChain now = new MarkovChain(new DMatrixRMaj(next));
        return new Transition() {
            @Override
            public void condition(double[][] from, Step current, double[][] law) {
                Kernels.copy(from, law);
            }

            @Override
            public void draw(double[][] law, Rng random, double[][] to) {
                for (int i = 0; i < to[0].length; i++) {
                    place((int) law[STATE][i], now.next((int) law[STATE][i], random), step, to, i);
                }
            }

            @Override
            public boolean hasDensity() {
                return false;
            }

            @Override
            public void logDensity(double[][] law, double[][] states, double[] out) {
                throw new IllegalStateException("a discrete chain has no transition density");
            }
        };
    }

    @Override
    public List<String> components() {
        return List.of("drift", "volatility");
    }

    @Override
    public int regimes() {
        return 1 + Arrays.stream(classes).max().orElseThrow();
    }

    @Override
    public int columns() {
        return CLASS + 1;
    }

    @Override
    public Emission emission() {
        return this;
    }

    @Override
    public int size() {
        return 1;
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
}
