package dev.undercurrent.filters.internal.fit;

import dev.undercurrent.filters.internal.math.Elementary;
import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.model.prior.RandomWalk;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleBiFunction;
import org.hipparchus.util.MathArrays;

/** Marginal Metropolis–Hastings: a random walk from a maximum, scaled by the curvature there. A simulated likelihood gets fresh random numbers at each draw. */
final class MetropolisChain {
    private final List<double[]> kept = new ArrayList<>();
    private int accepted;

    /** {@code logPosterior} takes free numbers and a seed. */
    MetropolisChain(
            ToDoubleBiFunction<double[], Long> logPosterior, Maximizer.Result best, long seed, FitOptions options) {
        Rng random = new Rng(seed);
        int size = best.point().length;
        int draws = options.draws();
        double[] point = best.point();
        double value = logPosterior.applyAsDouble(point, random.nextLong());
        int burnIn = draws / 10;
        for (int draw = -burnIn; draw < draws; draw++) {
            options.progress().report("Sampling", draw + burnIn + 1L, (long) draws + burnIn);
            double[] step = new double[size];
            random.normals(step);
            double[] candidate = MathArrays.ebeAdd(
                    point, best.spread().operate(MathArrays.scale(RandomWalk.STEP_SCALE / Math.sqrt(size), step)));
            double found = logPosterior.applyAsDouble(candidate, random.nextLong());
            if (Elementary.log(random.uniform()) < found - value) {
                point = candidate;
                value = found;
                accepted += draw >= 0 ? 1 : 0;
            }
            if (draw >= 0) {
                kept.add(point);
            }
        }
    }

    /** The free numbers of each draw. */
    List<double[]> draws() {
        return kept;
    }

    String summary() {
        return "posterior from " + kept.size() + " draws, " + 100L * accepted / kept.size() + "% accepted";
    }

    List<String> warnings() {
        return accepted < Math.max(100, kept.size() / 20)
                ? List.of("the chain moved only " + accepted + " times, so its intervals are rough: give more --draws")
                : List.of();
    }
}
