package dev.undercurrent.filters.internal.filter.offline;

import dev.undercurrent.filters.Marginal;
import dev.undercurrent.filters.internal.math.Covariance;
import dev.undercurrent.filters.internal.math.Elementary;
import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.model.Model;
import dev.undercurrent.filters.internal.model.ParametricModel;
import dev.undercurrent.filters.internal.model.Step;
import dev.undercurrent.filters.internal.model.prior.Prior;
import dev.undercurrent.filters.internal.model.prior.RandomWalk;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The parameters within a Gibbs sampler: Metropolis moves of one number at a time, given the path of the states. */
final class ParameterChain {
    /** The best share of accepted moves in one dimension. */
    private static final double BEST_ACCEPTANCE = 0.44;

    /** While it is tuned, a step's length changes by about this share at each move. */
    private static final double TUNING_RATE = 0.1;

    /** Steps start at this share of the prior's spread, which is measured on that many draws. */
    private static final double FIRST_STEP = 0.1;

    private static final int SCALE_DRAWS = 100;

    private final Prior prior;
    private final double[] stepLengths;
    private double[] point;
    private Model model;

    /** Starts at the means of a posterior, or at a draw if those make no model. */
    ParameterChain(Prior prior, Map<String, Marginal> start, Rng random) {
        this.prior = prior;
        List<Marginal> marginals = prior.names().stream()
                .map(name -> Objects.requireNonNull(start.get(name)))
                .toList();
        double[] means = marginals.stream().mapToDouble(Marginal::mean).toArray();
        point = prior.model(means).isPresent() ? means : prior.draw(random);
        model = prior.model(point).orElseThrow().model();
        List<double[]> draws =
                Stream.generate(() -> prior.draw(random)).limit(SCALE_DRAWS).toList();
        Covariance spread = RandomWalk.over(prior, draws).spread();
        stepLengths = IntStream.range(0, prior.size())
                .mapToDouble(k -> FIRST_STEP * spread.sd(k))
                .toArray();
    }

    double[] point() {
        return point;
    }

    Model model() {
        return model;
    }

    void move(List<Step> steps, double[][] path, boolean tuning, Rng random) {
        double height = JointDensity.log(model, steps, path) + prior.logFreeDensity(point);
        for (int k = 0; k < point.length; k++) {
            double[] free = prior.toFree(point);
            free[k] += stepLengths[k] * random.normal();
            double[] proposed = prior.fromFree(free);
            Optional<Model> other = prior.model(proposed).map(ParametricModel::model);
            double found = other.isEmpty()
                    ? Double.NEGATIVE_INFINITY
                    : JointDensity.log(other.get(), steps, path) + prior.logFreeDensity(proposed);
            boolean accepted = Elementary.log(random.uniform()) < found - height;
            if (accepted) {
                point = proposed;
                model = other.orElseThrow();
                height = found;
            }
            if (tuning) {
                stepLengths[k] *= 1 + TUNING_RATE * ((accepted ? 1 : 0) - BEST_ACCEPTANCE);
            }
        }
    }
}
