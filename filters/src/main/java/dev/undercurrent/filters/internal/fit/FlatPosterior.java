package dev.undercurrent.filters.internal.fit;

import dev.undercurrent.filters.Marginal;
import dev.undercurrent.filters.internal.filter.summary.Summaries;
import dev.undercurrent.filters.internal.math.Kernels;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.hipparchus.util.MathArrays;

/** The posterior of a model's parameters for a rule that gives no prior. */
final class FlatPosterior {
    /** The prior on each free number is normal about the maximum, and this wide: flat, but proper. */
    private static final double PRIOR_SD = 10;

    final MetropolisChain chain;
    private final ParameterSpace space;
    private final double[] mean;

    FlatPosterior(
            ParameterSpace space, Likelihood likelihood, MaximumLikelihood.Peak peak, long seed, FitOptions options) {
        Maximizer.Result best = peak.result();
        this.space = space;
        chain = new MetropolisChain(
                (free, own) -> likelihood.at(peak.sample(), space.values(free), own)
                        - 0.5 * StrictMath.pow(MathArrays.distance(free, best.point()) / PRIOR_SD, 2),
                best,
                seed,
                options);
        mean = new double[best.point().length];
        chain.draws().forEach(point -> Kernels.addScaled(point, 1.0 / options.draws(), mean));
    }

    /** The mean of the free numbers. */
    double[] mean() {
        return mean;
    }

    List<Fitted.Row> rows() {
        List<Map<String, Double>> kept =
                chain.draws().stream().map(space::entries).toList();
        List<Fitted.Row> rows = new ArrayList<>();
        space.entries(mean).forEach((name, centre) -> {
            double[] values = kept.stream()
                    .mapToDouble(draw -> Objects.requireNonNull(draw.get(name)))
                    .toArray();
            Marginal posterior =
                    Summaries.marginals(new double[][] {values}, 1, Kernels.equalWeights(values.length), true)[0];
            if (posterior.sd() > 0) {
                rows.add(Fitted.Row.of(name, centre, posterior));
            }
        });
        return rows;
    }
}
