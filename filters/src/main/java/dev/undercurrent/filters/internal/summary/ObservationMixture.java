package dev.undercurrent.filters.internal.summary;

import dev.undercurrent.filters.Marginal;
import dev.undercurrent.filters.internal.math.Normal;
import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.math.Scratch;
import dev.undercurrent.filters.internal.model.Capability;
import dev.undercurrent.filters.internal.model.Emission;
import dev.undercurrent.filters.internal.model.Model;
import dev.undercurrent.filters.internal.model.Step;
import dev.undercurrent.filters.internal.model.Support;
import java.util.Optional;
import java.util.OptionalDouble;

/** The distribution of one observed value given weighted states: a mixture of the emission's distributions. */
public final class ObservationMixture {
    /** By Cantelli's inequality, both bounds lie within √39 standard deviations of the mean. */
    private static final double REACH = 6.3;

    /** A bound is found when its normal score is off by less than this. */
    private static final double TOLERANCE = 1e-5;

    private static final int MAX_ITERATIONS = 100;

    private final Calibration.Scores scores;
    private final Optional<Support> support;
    private final double[] weights;
    private final int component;
    private final Marginal moments;

    private ObservationMixture(
            Calibration.Scores scores, Optional<Support> support, double[] weights, int component, Marginal moments) {
        this.scores = scores;
        this.support = support;
        this.weights = weights;
        this.component = component;
        this.moments = moments;
    }

    /** The marginal of each observed value at a step. Only an emission with no distribution function is sampled. */
    public static Marginal[] marginals(Model model, Step step, double[][] states, double[] weights) {
        Emission emission = model.emission(step);
        Marginal[] marginals = new Marginal[model.observationSize()];
        try (Scratch scratch = Scratch.open(weights.length)) {
            double[] means = scratch.column();
            double[] variances = scratch.column();
            for (int c = 0; c < marginals.length; c++) {
                if (!emission.moments(states, c, means, variances)) {
                    return sampled(emission, step, states, weights, scratch.columns(marginals.length));
                }
                marginals[c] = new ObservationMixture(
                                (component, value, out) -> emission.normalScores(states, component, value, out),
                                model.find(Capability.SUPPORT),
                                weights,
                                c,
                                NormalMixtures.marginal(weights, means, variances, false))
                        .marginal();
            }
        }
        return marginals;
    }

    private static Marginal[] sampled(
            Emission emission, Step step, double[][] states, double[] weights, double[][] draws) {
        Rng random = new Rng(0);
        random.reseed(step.seed(), Rng.Purpose.FORECAST_OBSERVATION);
        emission.draw(states, random, draws);
        return Summaries.marginals(draws, draws.length, weights, true);
    }

    private Marginal marginal() {
        if (!Double.isFinite(moments.mean() + moments.sd())) {
            return moments;
        }
        boolean discrete = support.isPresent() && support.get().discrete();
        return new Marginal(
                moments.mean(),
                moments.sd(),
                discrete ? wholeQuantile(-Normal.Z_95) : quantile(-Normal.Z_95),
                discrete ? wholeQuantile(Normal.Z_95) : quantile(Normal.Z_95),
                OptionalDouble.empty());
    }

    /** Φ⁻¹(P(Y ≤ value)), which is nearly linear in the value. */
    private double score(double value) {
        if (support.isPresent() && !support.get().contains().test(value)) {
            return Math.copySign(Normal.MAX_SCORE, value - moments.mean());
        }
        return Normal.quantile(Calibration.tail(scores, weights, component, value, 1));
    }

    /** The value with this score, by the secant method, which gives way to bisection whenever it leaves its bracket. */
    private double quantile(double target) {
        double low = moments.mean() - REACH * moments.sd();
        double high = moments.mean() + REACH * moments.sd();
        double value = moments.mean() + target * moments.sd();
        double before = moments.mean();
        double excessBefore = -target;
        for (int iteration = 0; iteration < MAX_ITERATIONS && value > low && value < high; iteration++) {
            double excess = score(value) - target;
            if (Math.abs(excess) < TOLERANCE) {
                break;
            }
            low = excess < 0 ? value : low;
            high = excess < 0 ? high : value;
            double next = value - excess * (value - before) / (excess - excessBefore);
            before = value;
            excessBefore = excess;
            value = next > low && next < high ? next : (low + high) / 2;
        }
        return value;
    }

    /** The least whole number with at least this score, by bisection. */
    private double wholeQuantile(double target) {
        double below = Math.floor(moments.mean() - REACH * moments.sd()) - 1;
        double enough = Math.ceil(moments.mean() + REACH * moments.sd());
        for (int iteration = 0; iteration < MAX_ITERATIONS && enough - below > 1; iteration++) {
            double middle = Math.floor((below + enough) / 2);
            if (score(middle) < target) {
                below = middle;
            } else {
                enough = middle;
            }
        }
        return enough;
    }
}
