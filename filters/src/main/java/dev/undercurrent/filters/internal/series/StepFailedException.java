package dev.undercurrent.filters.internal.series;

import dev.undercurrent.filters.Rejection;
import dev.undercurrent.filters.StepFailure;
import dev.undercurrent.filters.internal.io.text.Words;

/** A step threw an exception, which is the cause of this one. */
public final class StepFailedException extends IllegalStateException {
    private final transient StepFailure failure;

    StepFailedException(StepFailure failure) {
        super(failure.message(), failure.cause());
        this.failure = failure;
    }

    public Rejection rejection() {
        return new Rejection(
                Rejection.Reason.FAILED,
                "the step failed: " + Words.quote(failure.cause().toString()));
    }
}
