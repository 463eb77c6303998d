package dev.undercurrent.filters.internal.filter.particle;

import dev.undercurrent.filters.Marginal;
import dev.undercurrent.filters.internal.filter.estimate.Report;
import dev.undercurrent.filters.internal.filter.summary.Hypothesis;
import dev.undercurrent.filters.internal.filter.summary.Summaries;
import dev.undercurrent.filters.internal.math.LinearMap;
import dev.undercurrent.filters.internal.math.Resampling;
import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.math.Scratch;
import dev.undercurrent.filters.internal.model.Model;
import dev.undercurrent.filters.internal.model.Step;
import dev.undercurrent.filters.internal.model.linear.Linear;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Repairs a particle filter's step when the observation lies outside the cloud of particles, as after a jump in the signal. Weighing
 * can only choose among the particles that exist, so nearly all the weight then falls on the few at the edge, and the estimate lags
 * behind with too narrow an interval. A {@link Drift} does the same over several steps.
 *
 * <p>The step is taken again from a {@link NormalPrediction}: normal distributions that are fitted to the predicted particles, and
 * whose tails reach the observation. They are updated exactly if the observation is linear, and otherwise by {@link Tempering}.
 * The new particles are draws from the result, and descend from none of the old ones.
 */
final class Rescue {
    /** With fewer particles than this, neither the fit nor the tempering has enough to work with. */
    static final int MIN_PARTICLES = 16;

    /** A step is looked into if it leaves fewer effective particles than this, and than that share of them all. */
    private static final double FEW = 10;

    private static final double FEW_SHARE = 0.01;

    /** Those few lie at the cloud's edge if they are this many of the prediction's standard deviations from its mean. */
    private static final double EDGE = 2.5;

    /** A state that moves this many of them rests on the shape of a tail that no particle has seen. */
    private static final double FAR = 5;

    /**
     * The particles' own result stands if it makes the observation more probable by this much, in log-density. The prediction
     * then has heavier tails than the normal distribution.
     */
    private static final double BETTER = 3;

    /** Particles that share ancestors say about as much as this share of independent ones would. */
    private static final double INDEPENDENT_SHARE = 0.25;

    /** A state that is remembered for more steps than this is left by a fresh start first. */
    private static final double MAX_MEMORY = 20;

    private final Move move;
    private final Model model;
    private final Step step;
    private final Scratch scratch;
    private final Rng random;

    private Rescue(Move move, Scratch scratch) {
        this.move = move;
        this.scratch = scratch;
        model = move.model();
        step = move.step();
        random = new Rng(step.seed(), Rng.Purpose.RESCUE);
    }

    /** Redoes the move, and corrects the report's predictive density, if the move needs it. */
    static void ifNeeded(Move move, Drift drift, Report report, Scratch scratch) {
        double few = Math.max(
                Summaries.COLLAPSED_ESS, Math.min(FEW, FEW_SHARE * move.to().size()));
        boolean outrun = drift.outrun(move);
        if (outrun || move.survivors() < few) {
            new Rescue(move, scratch).run(outrun || move.survivors() < Summaries.COLLAPSED_ESS, report);
        }
    }

    /** Unless it is {@code certain} that the step must be redone, a step whose survivors lie within the cloud stands. */
    private void run(boolean certain, Report report) {
        Cloud next = move.to();
        int[] parents = scratch.indices();
        Resampling.SYSTEMATIC.draw(move.from().weights(), random, parents);
        List<Hypothesis> predicted = NormalPrediction.of(move, parents, random, scratch);
        Marginal[] before = Hypothesis.marginals(predicted, false);
        if (!certain && distance(before, next.states(), next.weights()) < EDGE) {
            return;
        }

        double[][] states = scratch.columns(model.columns());
        Optional<Function<Step, List<LinearMap>>> linear = model.find(Linear.SWITCHING_OBSERVATION);
        Update update = linear.isPresent()
                ? exactly(predicted, linear.get().apply(step), states)
                : new Tempering(move, predicted, random).run(states);
        double[] equal = scratch.column();
        Arrays.fill(equal, 1.0 / equal.length);
        double distance = distance(before, states, equal);
        if (!Double.isFinite(distance) || !(update.logPredictive > report.logPredictive - BETTER)) {
            return;
        }
        report.logPredictive = update.logPredictive;
        Marginal[] after = Summaries.marginals(states, model.components().size(), equal, false);
        move.redo(states, parents, errors(before, after, update, distance), scratch);
    }

    /**
     * What an update found.
     *
     * @param variance the Monte Carlo variance of {@code logPredictive}, were the fitted prediction right and the draws independent
     * @param independent whether its draws are independent of each other
     */
    record Update(double logPredictive, double variance, boolean independent) {}

    private Update exactly(List<Hypothesis> predicted, List<LinearMap> observations, double[][] states) {
        List<Hypothesis> updated = predicted.stream()
                .map(each -> each.observing(step.observed(), observations.get(each.regime())))
                .toList();
        int[] members = scratch.indices();
        Resampling.SYSTEMATIC.draw(Hypothesis.weights(updated), random, members);
        double[][] standard = scratch.columns(model.freeComponents());
        Arrays.stream(standard).forEach(random::normals);
        Hypothesis.place(model, updated, members, standard, states);
        return new Update(Hypothesis.logTotal(updated) - Hypothesis.logTotal(predicted), 0, true);
    }

    /** The most standard deviations of the prediction by which any component's mean differs from it. */
    private static double distance(Marginal[] predicted, double[][] states, double[] weights) {
        Marginal[] found = Summaries.marginals(states, predicted.length, weights, false);
        return IntStream.range(0, predicted.length)
                .filter(c -> predicted[c].sd() > 0)
                .mapToDouble(c -> Math.abs(found[c].mean() - predicted[c].mean()) / predicted[c].sd())
                .max()
                .orElse(0);
    }

    /**
     * The errors that come from fitting the prediction to n particles. Its mean is off by sd/√n, and its variance by a share
     * √(2/n), as is therefore the shift that the update makes. The update keeps of both what it keeps of the variance.
     */
    private Rescued errors(Marginal[] before, Marginal[] after, Update update, double distance) {
        double perParticle =
                step.first() ? 0 : 1 / (INDEPENDENT_SHARE * move.from().ess());
        double correlated =
                update.independent ? 0 : 1 / (INDEPENDENT_SHARE * move.to().size());
        List<Double> kept = new ArrayList<>();
        List<Double> errors = new ArrayList<>();
        for (int c = 0; c < after.length; c++) {
            boolean free = c < before.length;
            double shift = free ? after[c].mean() - before[c].mean() : 0;
            double prior = free ? before[c].sd() * before[c].sd() : 0;
            double posterior = after[c].sd() * after[c].sd();
            double share = posterior < prior ? posterior / prior : 1;
            kept.add(share);
            errors.add(Math.copySign(
                    Math.sqrt(share * share * perParticle * (prior + 2 * shift * shift) + correlated * posterior),
                    shift));
        }
        double squared = distance * distance;
        // An error of the mean also tells on the next predictions, for about as many steps as the filter remembers.
        double memory = 1 / Math.max(1 / MAX_MEMORY, 1 - Collections.min(kept));
        return new Rescued(
                move.survivors(),
                distance > FAR && !step.first(),
                kept,
                errors,
                update.variance / INDEPENDENT_SHARE
                        + perParticle * (squared + memory * memory * squared * squared / 2));
    }
}
