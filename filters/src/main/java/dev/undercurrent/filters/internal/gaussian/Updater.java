package dev.undercurrent.filters.internal.gaussian;

import dev.undercurrent.filters.internal.filter.Report;
import dev.undercurrent.filters.internal.math.Elementary;
import dev.undercurrent.filters.internal.model.Step;
import dev.undercurrent.filters.internal.model.SwitchingTransition;
import java.util.ArrayList;
import java.util.List;

/** How a normal law within one regime takes a step. */
interface Updater {
    /** Each hypothesis carried into each regime that it can reach, with the weights that the chain gives. */
    List<Hypothesis> predict(List<Hypothesis> belief, Step step);

    /** The hypothesis given the observation, with its weight multiplied by the observation's density under it. */
    Hypothesis update(Hypothesis predicted, double[] y);

    /** Places the observation within the prediction. */
    void calibrate(List<Hypothesis> predicted, Step step, double[] y, Report report);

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
                            transition.maps().get(regime).apply(from.law())));
                }
            }
        }
        return branches;
    }
}
