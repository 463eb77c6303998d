package dev.undercurrent.filters.internal.filter.gaussianmixture;

import dev.undercurrent.filters.internal.filter.Filter;
import dev.undercurrent.filters.internal.filter.estimate.Report;
import dev.undercurrent.filters.internal.filter.summary.Hypothesis;
import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import dev.undercurrent.filters.internal.model.Model;
import dev.undercurrent.filters.internal.model.Step;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A filter that branches each of its normal distributions into every regime, updates the branches, and then cuts them back. */
final class GaussianSumFilter implements Filter {
    /** Cuts a step's branches back to the belief that is kept. */
    @FunctionalInterface
    interface Reduction {
        Reduction MERGE = (branches, step) -> Hypothesis.mergedByRegime(branches);

        List<Hypothesis> apply(List<Hypothesis> branches, Step step);
    }

    private static final String ROOTS = "roots";

    private final Model model;
    private final Updater updater;
    private final Reduction reduction;
    private final @Nullable TwoFilterSmoother smoother;
    private List<Hypothesis> belief;

    /** It smooths only with a {@code lag} above 0, which needs a model that is linear within each regime. */
    GaussianSumFilter(Model model, Updater updater, Reduction reduction, int lag) {
        this.model = model;
        this.updater = updater;
        this.reduction = reduction;
        smoother = lag == 0 ? null : new TwoFilterSmoother(new KalmanUpdater(model), lag);
        belief = Hypothesis.beforeFirstStep(model);
    }

    @Override
    public boolean advance(Step step, Predicate<Report> gate, Report report) {
        List<Hypothesis> branches = updater.predict(belief, step);
        double[] y = step.observation();
        if (y != null) {
            branches = updater.weigh(branches, step, report);
            if (!gate.test(report)) {
                return false;
            }
        }
        branches = Hypothesis.normalized(branches);
        Hypothesis.describe(branches, model.regimes(), report);
        belief = reduction.apply(branches, step);
        if (smoother != null) {
            smoother.update(step, belief, report);
        }
        return true;
    }

    @Override
    public void forecast(Step step, List<Report> reports) {
        updater.forecast(belief, step, reports);
    }

    @Override
    public List<Report> smoothAll() {
        return smoother == null ? List.of() : smoother.smooth(0);
    }

    @Override
    public void write(StateWriter out) {
        Hypothesis.write(belief, out);
        out.section(ROOTS, body -> Hypothesis.writeRoots(belief, body));
        if (smoother != null) {
            smoother.write(out);
        }
    }

    @Override
    public void read(StateReader in) {
        belief = Hypothesis.withStoredRoots(
                Hypothesis.read(in, model.components().size()), in.section(ROOTS));
        if (smoother != null) {
            smoother.read(in);
        }
    }
}
