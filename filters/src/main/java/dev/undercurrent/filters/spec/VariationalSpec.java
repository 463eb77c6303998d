package dev.undercurrent.filters.spec;

import java.util.Map;

/** The settings of the variational jump filter. */
public final class VariationalSpec extends FilterSpec<VariationalSpec> {
    VariationalSpec() {}

    /** False leaves it at the one-step Kalman update, from which training starts. */
    public VariationalSpec train(boolean value) {
        return with("train", value);
    }

    /** What an earlier training gave, so that none is needed. */
    public VariationalSpec weights(Map<String, ?> saved) {
        return with("weights", saved);
    }
}
