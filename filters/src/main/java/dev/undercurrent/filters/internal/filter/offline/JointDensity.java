package dev.undercurrent.filters.internal.filter.offline;

import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.model.Model;
import dev.undercurrent.filters.internal.model.Step;
import dev.undercurrent.filters.internal.model.Transition;
import java.util.List;
import java.util.stream.Stream;

/** The density of a whole path of states together with the observations. */
public final class JointDensity {
    private JointDensity() {}

    /** Whether a model gives it with the constants that depend on its parameters. */
    public static boolean exists(Model model) {
        return Stream.of(model.prior(new Step()), model.transition(Step.typical()))
                .allMatch(transition -> transition.density().exists()
                        && transition.logConstant().isPresent());
    }

    /** Its logarithm, or minus infinity where it has none. */
    static double log(Model model, List<Step> steps, double[][] path) {
        double[][] before = new double[model.columns()][1];
        double[][] state = new double[model.columns()][1];
        double[][] conditionals = new double[model.columns()][1];
        double[] term = new double[1];
        double sum = 0;
        for (int t = 0; t < path.length; t++) {
            Kernels.copy(state, before);
            for (int c = 0; c < state.length; c++) {
                state[c][0] = path[t][c];
            }
            Transition transition = model.transitionInto(steps.get(t));
            if (!transition.density().exists()) {
                return Double.NEGATIVE_INFINITY;
            }
            transition.condition(before, conditionals);
            transition.logDensity(conditionals, state, term);
            sum += term[0] + transition.logConstant().orElseThrow();
            ForwardPass.logLikelihood(model, steps.get(t), state, term);
            sum += term[0];
        }
        return Double.isNaN(sum) ? Double.NEGATIVE_INFINITY : sum;
    }
}
