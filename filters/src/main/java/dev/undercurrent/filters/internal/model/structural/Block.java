package dev.undercurrent.filters.internal.model.structural;

import dev.undercurrent.filters.internal.model.Step;
import dev.undercurrent.filters.internal.model.linear.BlockTransition;
import java.util.Map;

/** One part of a {@link Structural} model: some hidden components, and what they add to the signal. Each method is told where they start in the whole state. */
interface Block {
    int size();

    /** The components that it reports, each with the weight of each of its hidden ones. */
    Map<String, double[]> readouts();

    /** Sets the weights of its hidden components in the signal. */
    void addToSignal(Step step, int at, double[] weights);

    void move(Step step, int at, BlockTransition transition);

    /** The standard deviation of one of its hidden components at the start, given that of one about which nothing is known. */
    default double priorSd(int index, double diffuse) {
        return diffuse;
    }

    /** The same for a simulation, given the size of a plausible effect. */
    double simulatedSd(int index, double plausible);

    /** Weights that pick one of some components. */
    static double[] only(int index, int size) {
        double[] weights = new double[size];
        weights[index] = 1;
        return weights;
    }
}
