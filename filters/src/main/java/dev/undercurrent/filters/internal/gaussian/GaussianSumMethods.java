package dev.undercurrent.filters.internal.gaussian;

import dev.undercurrent.filters.internal.filter.Filter;
import dev.undercurrent.filters.internal.filter.Method;
import dev.undercurrent.filters.internal.filter.Recipe;
import dev.undercurrent.filters.internal.math.Elementary;
import dev.undercurrent.filters.internal.math.Quadrature;
import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.model.GaussianTransition;
import dev.undercurrent.filters.internal.model.Model;
import dev.undercurrent.filters.internal.model.Step;
import dev.undercurrent.filters.internal.model.SwitchingTransition;
import dev.undercurrent.filters.internal.model.Transition;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;

/** The three filters that keep a Gaussian sum. They differ in how a law is updated and how the sum is kept small. */
public final class GaussianSumMethods {
    private static final int MAX_NODES = 20_000;

    private GaussianSumMethods() {}

    /** Kalman steps, merged into one law for each regime. */
    public static Method switchingKalman(Recipe recipe) {
        KalmanUpdater updater = linear(recipe);
        int lag = recipe.exactLag();
        return method(
                        recipe,
                        (lag + 1L) * Math.max(1, recipe.model().regimes()),
                        () -> new GaussianSumFilter(
                                recipe.model(),
                                updater,
                                (branches, step) -> Hypothesis.mergedByRegime(branches),
                                lag == 0 ? null : new TwoFilterSmoother(updater, lag)))
                .smoothing(lag);
    }

    /** Quadrature steps, merged likewise. Where observations are linear, the integral is done exactly. */
    public static Method gaussHermite(Recipe recipe) {
        Model model = recipe.model();
        Transition transition = model.transition(Step.typical().drivenBy(new double[model.inputSize()]));
        if (!(transition instanceof GaussianTransition || transition instanceof SwitchingTransition)) {
            throw recipe.impossible("a transition with normal noise");
        }
        recipe.noSmoothing();
        int size = model.components().size();
        Quadrature rule = Quadrature.tensor(
                        size, recipe.filter().integer("nodes", 3, 200, size <= 2 ? 9 : size <= 4 ? 5 : 3), MAX_NODES)
                .orElseThrow(
                        () -> recipe.impossible("at most " + MAX_NODES + " nodes over its " + size + " dimensions"));
        Updater updater = KalmanUpdater.of(model)
                .<Updater>map(exact -> exact)
                .orElseGet(() -> new QuadratureUpdater(model, rule));
        return method(
                recipe,
                Math.max(1, model.regimes()),
                () -> new GaussianSumFilter(
                        model, updater, (branches, step) -> Hypothesis.mergedByRegime(branches), null));
    }

    /** The Rao–Blackwellised particle filter: each particle is a path of regimes with its own Kalman filter. */
    public static Method raoBlackwellized(Recipe recipe) {
        KalmanUpdater updater = linear(recipe);
        recipe.noSmoothing();
        int particles = recipe.filter().integer("particles", 1, 100_000, 100);
        return method(
                recipe,
                particles,
                () -> new GaussianSumFilter(
                        recipe.model(), updater, (branches, step) -> thin(branches, particles, step), null));
    }

    private static KalmanUpdater linear(Recipe recipe) {
        return KalmanUpdater.of(recipe.model())
                .orElseThrow(() -> recipe.impossible("dynamics and observations that are linear within each regime"));
    }

    private static Method method(Recipe recipe, long laws, Supplier<Filter> factory) {
        long size = recipe.model().components().size();
        return new Method("gaussian-sum", factory, laws * (200 + 8 * size * (size + 1)))
                .switching(recipe.model().regimes());
    }

    /**
     * Fearnhead and Clifford's resampling (2003): branches above a threshold stay as they are, and the rest are thinned
     * systematically and given the threshold's weight. It is unbiased and keeps no branch twice.
     */
    private static List<Hypothesis> thin(List<Hypothesis> branches, int particles, Step step) {
        if (branches.size() <= particles) {
            return branches;
        }
        double[] weights = Hypothesis.weights(branches);
        double[] ascending = weights.clone();
        Arrays.sort(ascending);
        double[] totals = ascending.clone();
        Arrays.setAll(totals, k -> (k == 0 ? 0 : totals[k - 1]) + ascending[k]);
        int light = weights.length;
        int places = particles;
        while (places > 1 && ascending[light - 1] * places > totals[light - 1]) {
            light--;
            places--;
        }
        double threshold = totals[light - 1] / places;
        double position = new Rng(step.seed()).uniform();
        List<Hypothesis> kept = new ArrayList<>();
        for (int k = 0; k < weights.length; k++) {
            if (weights[k] > threshold) {
                kept.add(branches.get(k));
            } else if ((position -= weights[k] / threshold) < 0) {
                position++;
                kept.add(branches.get(k).weighing(Elementary.log(threshold)));
            }
        }
        return kept;
    }
}
