package dev.undercurrent.filters;

import dev.undercurrent.filters.internal.io.settings.Settings;

/**
 * Why a tick gave no estimate.
 *
 * @param reason the kind of fault
 * @param message a sentence for a person
 */
public record Rejection(Reason reason, String message) {
    /** The kinds of fault. */
    public enum Reason {
        /** The record or row is not a tick. */
        UNREADABLE,
        /** No rule matches the series' name. */
        UNMATCHED,
        /** The transform or the model cannot take the value. */
        INVALID,
        /** The series has already moved past the tick's time. */
        LATE,
        /** The series has already had a tick with this sequence number. */
        DUPLICATE,
        /** The tick is dated too far ahead. */
        FUTURE,
        /** The tick exceeds a stated limit. */
        LIMIT,
        /** The step failed unexpectedly. The series is as it was before the tick. */
        FAILED;

        /** The name that headers and metrics use. */
        public String label() {
            return Settings.nameOf(this);
        }
    }
}
