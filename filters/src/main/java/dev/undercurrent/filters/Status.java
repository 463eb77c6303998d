package dev.undercurrent.filters;

import dev.undercurrent.filters.internal.io.settings.Settings;

/** What a tick did to its series. */
public enum Status {
    /** The value was used. */
    OK,
    /** There was no value, so the state is a prediction. */
    MISSING,
    /** The value was too improbable to use, so the state is a prediction. */
    OUTLIER,
    /** The series started afresh at this tick. */
    RESET;

    private final String label = Settings.nameOf(this);

    /** The name that records and metrics use. */
    public String label() {
        return label;
    }
}
