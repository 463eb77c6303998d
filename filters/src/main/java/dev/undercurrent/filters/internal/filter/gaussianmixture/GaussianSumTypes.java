package dev.undercurrent.filters.internal.filter.gaussianmixture;

import dev.undercurrent.filters.internal.filter.FilterFactory;
import dev.undercurrent.filters.internal.filter.FilterRequest;
import dev.undercurrent.filters.internal.filter.FilterType;
import dev.undercurrent.filters.internal.filter.gaussianmixture.GaussianSumFilter.Reduction;
import dev.undercurrent.filters.internal.filter.summary.Hypothesis;
import dev.undercurrent.filters.internal.math.Elementary;
import dev.undercurrent.filters.internal.math.Quadrature;
import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.model.Model;
import dev.undercurrent.filters.internal.model.Step;
import dev.undercurrent.filters.internal.model.linear.Linear;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The three filters that keep a Gaussian sum. They differ in how a distribution is updated and how the sum is kept small. */
public final class GaussianSumTypes {
    private static final int MAX_NODES = 20_000;

    private static final String LINEAR = "dynamics and observations that are linear within each regime";

    public static final FilterType SWITCHING_KALMAN =
            FilterType.of(GaussianSumTypes::switchingKalman).needing(KalmanUpdater::suits, LINEAR);
    public static final FilterType RAO_BLACKWELLIZED =
            FilterType.of(GaussianSumTypes::raoBlackwellized).needing(KalmanUpdater::suits, LINEAR);
    public static final FilterType GAUSS_HERMITE = FilterType.of(GaussianSumTypes::gaussHermite)
            .needing(
                    model -> model.has(Linear.NORMAL_DYNAMICS) || model.has(Linear.SWITCHING_DYNAMICS),
                    "a transition with normal noise");

    private GaussianSumTypes() {}

    /** Kalman steps, merged into one distribution for each regime. */
    private static FilterFactory switchingKalman(FilterRequest request) {
        Model model = request.model();
        return factoryOf(
                model, new KalmanUpdater(model), Reduction.MERGE, Math.max(1, model.regimes()), request.exactLag());
    }

    /** Quadrature steps, merged likewise. Where observations are linear, the integral is done exactly. */
    private static FilterFactory gaussHermite(FilterRequest request) {
        Model model = request.model();
        request.noSmoothing();
        int size = model.components().size();
        Quadrature rule = Quadrature.tensor(
                        size, request.filter().integer("nodes", 3, 200, size <= 2 ? 9 : size <= 4 ? 5 : 3), MAX_NODES)
                .orElseThrow(
                        () -> request.impossible("at most " + MAX_NODES + " nodes over its " + size + " dimensions"));
        Updater updater = KalmanUpdater.suits(model) ? new KalmanUpdater(model) : new QuadratureUpdater(model, rule);
        return factoryOf(model, updater, Reduction.MERGE, Math.max(1, model.regimes()), 0);
    }

    /** The Rao–Blackwellised particle filter: each particle is a path of regimes with its own Kalman filter. */
    private static FilterFactory raoBlackwellized(FilterRequest request) {
        Model model = request.model();
        request.noSmoothing();
        int particles = request.filter().integer("particles", 1, 100_000, 100);
        return factoryOf(
                model, new KalmanUpdater(model), (branches, step) -> thin(branches, particles, step), particles, 0);
    }

    /** {@code members} is the most distributions that the reduction leaves. */
    private static FilterFactory factoryOf(Model model, Updater updater, Reduction reduction, int members, int lag) {
        long size = model.components().size();
        long bytes = (lag + 1L) * members * (200 + 8 * size * (size + 1));
        return new FilterFactory("gaussian-sum", () -> new GaussianSumFilter(model, updater, reduction, lag), bytes)
                .switching(model.regimes())
                .smoothing(lag);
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
