package dev.undercurrent.filters.internal.filter.gaussianmixture;

import dev.undercurrent.filters.internal.filter.Filter;
import dev.undercurrent.filters.internal.filter.estimate.Report;
import dev.undercurrent.filters.internal.filter.summary.Hypothesis;
import dev.undercurrent.filters.internal.model.Step;
import java.util.List;

/** How a normal distribution within one regime takes a step. */
interface Updater {
    /** Each hypothesis carried into each regime that it can reach, with the weights that the chain gives. */
    List<Hypothesis> predict(List<Hypothesis> belief, Step step);

    /** The hypothesis given the observation, with its weight multiplied by the observation's density under it. */
    Hypothesis update(Hypothesis predicted, Step step);

    /** Places the observation within the prediction. */
    void calibrate(List<Hypothesis> predicted, Step step, Report report);

    /** As {@link Filter#forecast}, from a belief. */
    void forecast(List<Hypothesis> belief, Step step, List<Report> reports);

    /** The predicted members given the step's observation, whose density and PIT values go into the report. */
    default List<Hypothesis> weigh(List<Hypothesis> predicted, Step step, Report report) {
        if (report.full) {
            calibrate(predicted, step, report);
        }
        List<Hypothesis> updated =
                predicted.stream().map(branch -> update(branch, step)).toList();
        report.logPredictive = Hypothesis.logTotal(updated) - Hypothesis.logTotal(predicted);
        return updated;
    }
}
