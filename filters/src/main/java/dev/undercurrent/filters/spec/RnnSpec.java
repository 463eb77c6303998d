package dev.undercurrent.filters.spec;

import java.util.Map;

/** A recurrent network with noise on its state and on its output. */
public final class RnnSpec extends ModelSpec<RnnSpec> {
    RnnSpec() {}

    /** The width of each layer. */
    public RnnSpec layers(int... values) {
        return with("layers", values);
    }

    /** The number of outside inputs. */
    public RnnSpec inputs(int value) {
        return with("inputs", value);
    }

    /** The number of observed values. */
    public RnnSpec outputs(int value) {
        return with("outputs", value);
    }

    /** The standard deviation of the state's own noise in one step. */
    public RnnSpec processSd(double value) {
        return with("processSd", value);
    }

    /** The standard deviation of the observation noise. */
    public RnnSpec noiseSd(double value) {
        return with("noiseSd", value);
    }

    /** The seed of the random weights that it has until it is fitted. */
    public RnnSpec seed(long value) {
        return with("seed", value);
    }

    /** Saved weights, in place of all the other keys. */
    public RnnSpec weights(Map<String, ?> saved) {
        return with("weights", saved);
    }

    /** Whether the network also takes the last observation as an input. */
    public RnnSpec feedback(boolean value) {
        return with("feedback", value);
    }
}
