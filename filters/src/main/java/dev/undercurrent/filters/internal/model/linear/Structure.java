package dev.undercurrent.filters.internal.model.linear;

import dev.undercurrent.filters.internal.model.Capability;
import dev.undercurrent.filters.internal.model.Step;

/** A model with one observed value, whose large hidden state moves in blocks of one or two components. What it reports are sums over that state, and the first is the signal that is observed. */
public interface Structure {
    Capability<Structure> OF_MODEL = new Capability<>("it is not made of blocks");

    /** The number of hidden components. */
    int size();

    /** The same for models whose hidden components mean the same. */
    String layout();

    double[] priorMean(Step step);

    /** The components of the prior are independent. */
    double[] priorSds(Step step);

    BlockTransition blocks(Step step);

    /** For each reported component, the weight of each hidden one in it. They must not be changed. */
    double[][] readouts(Step step);

    SignalNoise noise(Step step);
}
