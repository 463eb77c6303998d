package dev.undercurrent.filters.internal.filter.cgomsm;

import dev.undercurrent.filters.Marginal;
import dev.undercurrent.filters.internal.filter.Filter;
import dev.undercurrent.filters.internal.filter.estimate.Report;
import dev.undercurrent.filters.internal.filter.summary.Forecasts;
import dev.undercurrent.filters.internal.filter.summary.NormalMixtures;
import dev.undercurrent.filters.internal.filter.summary.PredictedValue;
import dev.undercurrent.filters.internal.filter.summary.Summaries;
import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import dev.undercurrent.filters.internal.math.Elementary;
import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.Scratch;
import dev.undercurrent.filters.internal.math.Sums;
import dev.undercurrent.filters.internal.model.Step;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * The O(K²) filter for a {@link Cgomsm}. With complete observations its regime probabilities, means and variances are
 * exact. Across a missing one, each regime's distribution of y is taken as normal.
 */
final class CgomsmFilter implements Filter {
    private final Branching branching;
    private final Cgomsm model;
    private final Mixture belief;
    private final RegimeWindow window;

    CgomsmFilter(Branching branching, int lag) {
        this.branching = branching;
        model = branching.model();
        belief = new Mixture(model.regimes(), model.size());
        window = new RegimeWindow(lag, model.regimes(), model.stateSize());
    }

    @Override
    public boolean advance(Step step, Predicate<Report> gate, Report report) {
        double[] y = step.observation();
        double[] previous = step.previous();
        ScalarPairs scalar = branching.scalar();
        if (scalar != null && !step.first() && y != null && previous != null) {
            return advanceScalar(scalar, previous[0], y, gate, report);
        }
        try (Scratch scratch = Scratch.open(model.pairs().size())) {
            return advanceInGeneral(step, gate, report, scratch);
        }
    }

    private boolean advanceScalar(
            ScalarPairs scalar, double previous, double[] y, Predicate<Report> gate, Report report) {
        report.logPredictive = scalar.branch(belief, previous, y[0]);
        if (report.full) {
            try (Scratch scratch = Scratch.open(model.pairs().size())) {
                double[] priors = scratch.column();
                double[][] scores = scratch.columns(1);
                branching.priors(belief, false, priors);
                scalar.scores(previous, y[0], scores[0]);
                NormalMixtures.calibrate(y, priors, scores, report);
            }
        }
        if (!gate.test(report)) {
            return false;
        }
        window.remember(belief);
        scalar.merge(belief, y[0]);
        describe(report);
        if (window.smooths()) {
            double[] backward = new double[model.pairs().size()];
            scalar.backward(backward);
            window.update(backward, belief.weights, report);
        }
        return true;
    }

    private boolean advanceInGeneral(Step step, Predicate<Report> gate, Report report, Scratch scratch) {
        double[] y = step.observation();
        double[] previous = step.previous();
        Mixture branches = Mixture.borrow(model.size(), scratch);
        double[][] scores = scratch.columns(model.observationSize());
        if (!step.first() && y != null && previous != null && complete(y) && complete(previous)) {
            branching.complete(belief, previous, y, branches, scores);
        } else {
            branching.general(belief, step.first(), y, branches, scores);
        }

        double[] priors = scratch.column();
        branching.priors(belief, step.first(), priors);
        for (int at = 0; at < priors.length; at++) {
            branches.weights[at] += Elementary.log(priors[at]);
        }
        double logPredictive = Elementary.normalize(branches.weights, branches.weights);
        if (y != null) {
            report.logPredictive = logPredictive;
            NormalMixtures.calibrate(y, priors, scores, report);
            if (!gate.test(report)) {
                return false;
            }
        }

        window.remember(belief);
        if (y != null && complete(y)) {
            belief.merge(branches, model.stateSize());
            belief.fixTrailing(y);
        } else {
            belief.merge(branches, model.size());
        }
        describe(report);
        if (!step.first()) {
            window.update(branches.weights, belief.weights, report);
        }
        return true;
    }

    private static boolean complete(double[] y) {
        return !Double.isNaN(Sums.sum(y));
    }

    private void describe(Report report) {
        if (report.full) {
            report.regimes = Summaries.probabilities(belief.weights);
        }
        report.state = new Marginal[model.stateSize()];
        for (int c = 0; c < report.state.length; c++) {
            report.state[c] =
                    NormalMixtures.marginal(belief.weights, belief.means[c], belief.variances(c), report.full);
        }
    }

    @Override
    public void write(StateWriter out) {
        belief.write(out);
        window.write(out);
    }

    @Override
    public void read(StateReader in) {
        belief.read(in);
        window.read(in);
    }

    @Override
    public void forecast(Step step, List<Report> reports) {
        Mixture branches = new Mixture(model.pairs().size(), model.size());
        Forecasts.walk(
                belief,
                step,
                reports,
                (future, next) -> movedOn(future, branches),
                (future, last, report) -> describeFuture(future, branches, report));
    }

    /** The belief one unobserved step later. Its branches are left in {@code branches}. */
    private Mixture movedOn(Mixture before, Mixture branches) {
        branching.general(before, false, null, branches, new double[0][]);
        branching.priors(before, false, branches.weights);
        Kernels.clamp(branches.weights, 1e-300, 1);
        Mixture after = new Mixture(model.regimes(), model.size());
        after.merge(branches, model.size());
        return after;
    }

    private void describeFuture(Mixture future, Mixture branches, Report report) {
        // The branches, before they are merged, have the prediction's shape and not only its moments.
        for (int at = 0; at < branches.weights.length; at++) {
            branches.weights[at] *= future.weights[at % model.regimes()];
        }
        report.forecastState = new Marginal[model.stateSize()];
        Arrays.setAll(
                report.forecastState,
                c -> NormalMixtures.marginal(branches.weights, branches.means[c], branches.variances(c), true));
        List<PredictedValue> observed = IntStream.range(model.stateSize(), model.size())
                .mapToObj(c -> PredictedValue.ofNormals(branches.weights, branches.means[c], branches.variances(c)))
                .toList();
        PredictedValue.forecast(observed, report);
    }

    @Override
    public List<Report> smoothAll() {
        return window.smooth(belief.weights, 0);
    }
}
