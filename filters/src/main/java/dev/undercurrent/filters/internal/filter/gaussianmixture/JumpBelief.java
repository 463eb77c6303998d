package dev.undercurrent.filters.internal.filter.gaussianmixture;

import dev.undercurrent.filters.internal.filter.summary.Hypothesis;
import dev.undercurrent.filters.internal.math.Covariance;
import dev.undercurrent.filters.internal.math.Elementary;
import dev.undercurrent.filters.internal.math.LinearMap;
import dev.undercurrent.filters.internal.math.MarkovChain;
import dev.undercurrent.filters.internal.math.Matrices;
import dev.undercurrent.filters.internal.math.RootGaussian;
import dev.undercurrent.filters.internal.math.Sums;
import dev.undercurrent.filters.internal.model.Model;
import dev.undercurrent.filters.internal.model.Step;
import dev.undercurrent.filters.internal.model.linear.SwitchingTransition;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * The surrogate's belief after some steps, with its lower bound on the model's log-likelihood, the ELBO. Immutable.
 *
 * @param members one for each regime that is possible
 * @param costs by regime, the mean of log q − log p over the paths that end there, where q is the surrogate given that last regime
 */
@SuppressWarnings("ArrayRecordComponent") // It is never changed or compared.
record JumpBelief(List<Hypothesis> members, double[] costs) {
    static JumpBelief start(Model model) {
        return new JumpBelief(Hypothesis.beforeFirstStep(model), new double[model.regimes()]);
    }

    double elbo() {
        double sum = 0;
        for (Hypothesis member : members) {
            sum -= Elementary.exp(member.logWeight()) * (costs[member.regime()] + member.logWeight());
        }
        return sum;
    }

    /** The surrogate needs the whole of this observation and of the last. */
    static boolean suits(Step step) {
        return !step.first()
                && Stream.of(step.observation(), step.previous())
                        .allMatch(y -> y != null && !Double.isNaN(Sums.sum(y)));
    }

    /** The belief after a step that the model itself has taken, exactly but for the merging of its branches. */
    JumpBelief after(List<Hypothesis> branches, double logPredictive) {
        List<Hypothesis> merged = Hypothesis.normalized(Hypothesis.mergedByRegime(branches));
        double[] next = new double[costs.length];
        double bound = elbo() + logPredictive;
        merged.forEach(member -> next[member.regime()] = -bound - member.logWeight());
        return new JumpBelief(merged, next);
    }

    /** The belief after a step that {@linkplain #suits suits} the surrogate. */
    JumpBelief after(Step step, JumpSurrogate surrogate, KalmanUpdater model) {
        double[] y = step.observed();
        double[] previous = Objects.requireNonNull(step.previous());
        SwitchingTransition transition = model.transition(step);
        List<Hypothesis> moved = new ArrayList<>();
        double[] next = new double[costs.length];
        for (int regime = 0; regime < costs.length; regime++) {
            List<Hypothesis> origins = originsOf(regime, surrogate.chain(), transition.chain());
            if (origins.isEmpty()) {
                continue;
            }
            double[] backward = Hypothesis.weights(origins);
            for (int k = 0; k < backward.length; k++) {
                int from = origins.get(k).regime();
                next[regime] += backward[k]
                        * (costs[from]
                                + Elementary.log(
                                        backward[k] / transition.chain().probability(from, regime)));
            }
            JumpSurrogate.Regime own = surrogate.regimes().get(regime);
            Hypothesis before = Hypothesis.merged(origins);
            LinearMap move = own.moveAt(y, previous);
            RootGaussian state = before.distribution().through(move);
            next[regime] +=
                    stateCost(before.distribution(), move, transition.maps().get(regime))
                            + observationCost(state, model.observation(step, regime), y);
            moved.add(new Hypothesis(regime, before.logWeight() + own.logDensity(y, previous), state));
        }
        return new JumpBelief(Hypothesis.normalized(moved), next);
    }

    /** The members that can lead to a regime, each weighed by the surrogate's chance of that. */
    private List<Hypothesis> originsOf(int regime, MarkovChain surrogate, MarkovChain model) {
        return members.stream()
                .filter(from -> model.probability(from.regime(), regime) > 0)
                .map(from -> from.weighing(from.logWeight()
                        + Elementary.log(Math.max(surrogate.probability(from.regime(), regime), Double.MIN_NORMAL))))
                .toList();
    }

    /** The mean of the surrogate's log-density of the new state, less the model's. */
    private static double stateCost(RootGaussian before, LinearMap move, LinearMap dynamics) {
        LinearMap excess = new LinearMap(
                Matrices.minus(move.matrix(), dynamics.matrix()),
                Matrices.minus(move.offset(), dynamics.offset()),
                move.noise());
        return move.noise().logPeak() - move.size() / 2.0 - meanLogDensity(before.through(excess), dynamics.noise());
    }

    /** Minus the mean of the model's log-density of the observation. */
    private static double observationCost(RootGaussian state, LinearMap observation, double[] y) {
        LinearMap residual =
                LinearMap.noiseless(observation.matrix(), Matrices.minus(observation.offset(), Matrices.column(y)));
        return -meanLogDensity(state.through(residual), observation.noise());
    }

    /** The mean of the log-density of centred noise, over a distribution of residuals. */
    private static double meanLogDensity(RootGaussian residual, Covariance noise) {
        double sum = noise.logPeak() + noise.logKernel(residual.mean().data.clone());
        for (double[] column : Matrices.transpose(residual.root()).get2DData()) {
            sum += noise.logKernel(column);
        }
        return sum;
    }
}
