package dev.undercurrent.filters.spec;

import java.util.Map;

/** A filter whose update is a trained network. */
public final class AmortizedSpec extends FilterSpec<AmortizedSpec> {
    AmortizedSpec() {}

    /** The forms of the update. */
    public enum Update {
        /** The network sees the prediction and the observation. */
        LEARNED,
        /** It sees the observation alone. */
        CONJUGATE
    }

    /** The steps of training. */
    public AmortizedSpec iterations(int value) {
        return with("iterations", value);
    }

    /** The form of the update. */
    public AmortizedSpec update(Update value) {
        return with("update", value);
    }

    /** Saved weights, so that nothing is trained at start-up. */
    public AmortizedSpec weights(Map<String, ?> saved) {
        return with("weights", saved);
    }
}
