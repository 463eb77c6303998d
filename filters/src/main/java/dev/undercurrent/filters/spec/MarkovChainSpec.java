package dev.undercurrent.filters.spec;

import java.util.Map;

/** Discrete hidden states with normal observations. */
public final class MarkovChainSpec extends ModelSpec<MarkovChainSpec> {
    MarkovChainSpec() {}

    /** The observation's mean in each state. */
    public MarkovChainSpec mean(double... values) {
        return with("mean", values);
    }

    /** Its standard deviation in each. */
    public MarkovChainSpec sd(double... values) {
        return with("sd", values);
    }

    /** The probabilities of going from each state (a row) to each (a column). */
    public MarkovChainSpec transition(double[]... rows) {
        return with("transition", rows);
    }

    /** For each pair of states, the correlation of successive standard scores. */
    public MarkovChainSpec correlation(double[]... rows) {
        return with("correlation", rows);
    }

    /** For each pair, what the last standard score adds to the log-odds of that move. */
    public MarkovChainSpec feedback(double[]... rows) {
        return with("feedback", rows);
    }

    /** The regime that is reported for each state. */
    public MarkovChainSpec classes(int... values) {
        return with("classes", values);
    }

    /** The observation's mean after a move from each state (a row) to each (a column). */
    public MarkovChainSpec meanByPair(double[]... rows) {
        return with("mean", rows);
    }

    /** Its standard deviation, likewise. */
    public MarkovChainSpec sdByPair(double[]... rows) {
        return with("sd", rows);
    }

    /** Gamma noise of this shape, in place of normal noise. */
    public MarkovChainSpec shape(double value) {
        return with("shape", value);
    }

    /** The width of a network that corrects each move by the last observation. A {@code Fitter} learns its weights. */
    public MarkovChainSpec hidden(int units) {
        return with("hidden", units);
    }

    /** That network's weights, as a fit gave them. */
    public MarkovChainSpec weights(Map<String, ?> saved) {
        return with("weights", saved);
    }
}
