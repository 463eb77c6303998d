package dev.undercurrent.filters.internal.fit;

import dev.undercurrent.filters.Marginal;
import dev.undercurrent.filters.internal.math.Elementary;
import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.summary.Summaries;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import org.hipparchus.util.MathArrays;

/**
 * Draws from the posterior of a model's parameters by marginal Metropolis–Hastings: a random walk that is scaled by the
 * curvature at the maximum. A simulated likelihood gets fresh random numbers at each draw.
 */
final class Posterior {
    /** The prior on each free number is normal about the maximum, and this wide: flat, but proper. */
    private static final double PRIOR_SD = 10;

    /** Over the root of the dimension, this is the best length of a random walk's steps on a normal posterior. */
    private static final double STEP_SCALE = 2.38;

    private final ParameterSpace space;
    private final double[] mean;
    private final List<Map<String, Double>> kept = new ArrayList<>();
    private int accepted;

    Posterior(ParameterSpace space, Likelihood likelihood, MaximumLikelihood.Peak peak, long seed, FitOptions options) {
        Maximizer.Result best = peak.result();
        this.space = space;
        Rng random = new Rng(seed);
        int size = best.point().length;
        int draws = options.draws();
        ToDoubleFunction<double[]> logPosterior =
                free -> likelihood.at(peak.sample(), space.values(free), random.nextLong())
                        - 0.5 * StrictMath.pow(MathArrays.distance(free, best.point()) / PRIOR_SD, 2);
        double[] point = best.point();
        double value = logPosterior.applyAsDouble(point);
        mean = new double[size];
        int burnIn = draws / 10;
        for (int draw = -burnIn; draw < draws; draw++) {
            options.progress().report("Sampling", draw + burnIn + 1L, (long) draws + burnIn);
            double[] step = new double[size];
            random.normals(step);
            double[] candidate = MathArrays.ebeAdd(
                    point, best.spread().operate(MathArrays.scale(STEP_SCALE / Math.sqrt(size), step)));
            double found = logPosterior.applyAsDouble(candidate);
            if (Elementary.log(random.uniform()) < found - value) {
                point = candidate;
                value = found;
                accepted += draw >= 0 ? 1 : 0;
            }
            if (draw >= 0) {
                kept.add(space.entries(point));
                Kernels.addScaled(point, 1.0 / draws, mean);
            }
        }
    }

    /** The mean of the free numbers. */
    double[] mean() {
        return mean;
    }

    String summary() {
        return "posterior from " + kept.size() + " draws, " + 100L * accepted / kept.size() + "% accepted";
    }

    List<String> warnings() {
        return accepted < Math.max(100, kept.size() / 20)
                ? List.of("the chain moved only " + accepted + " times, so its intervals are rough: give more --draws")
                : List.of();
    }

    List<Fitted.Row> rows() {
        int draws = kept.size();
        double[] equal = new double[draws];
        Arrays.fill(equal, 1.0 / draws);
        List<Fitted.Row> rows = new ArrayList<>();
        space.entries(mean).forEach((name, centre) -> {
            Marginal posterior = Summaries.marginals(
                    new double[][] {
                        kept.stream()
                                .mapToDouble(draw -> Objects.requireNonNull(draw.get(name)))
                                .toArray()
                    },
                    1,
                    equal,
                    true)[0];
            if (posterior.sd() > 0) {
                rows.add(new Fitted.Row(name, centre, posterior.sd(), posterior.lower(), posterior.upper()));
            }
        });
        return rows;
    }
}
