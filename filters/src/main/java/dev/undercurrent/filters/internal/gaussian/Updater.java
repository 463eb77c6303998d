package dev.undercurrent.filters.internal.gaussian;

import dev.undercurrent.filters.internal.estimate.Report;
import dev.undercurrent.filters.internal.filter.Filter;
import dev.undercurrent.filters.internal.linear.SwitchingTransition;
import dev.undercurrent.filters.internal.math.Elementary;
import dev.undercurrent.filters.internal.model.Step;
import java.util.ArrayList;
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
    void forecast(List<Hypothesis> belief, Step step, int steps, Report report);

    /** The branches of a belief under a transition that is linear within each regime, in order of origin and then of regime. */
    static List<Hypothesis> branches(List<Hypothesis> belief, SwitchingTransition transition) {
        List<Hypothesis> branches = new ArrayList<>();
        for (Hypothesis from : belief) {
            for (int regime = 0; regime < transition.maps().size(); regime++) {
                double probability = transition.chain().probability(from.regime(), regime);
                if (probability > 0) {
                    branches.add(new Hypothesis(
                            regime,
                            from.logWeight() + Elementary.log(probability),
                            transition.maps().get(regime).apply(from.distribution())));
                }
            }
        }
        return branches;
    }
}
