package dev.undercurrent.filters.internal.series;

import dev.undercurrent.filters.Status;
import dev.undercurrent.filters.StepFailure;
import dev.undercurrent.filters.Tick;
import dev.undercurrent.filters.internal.filter.estimate.Report;
import java.util.function.Consumer;

/** Tells a listener of each step of one series that fails. Until another is set, the listener is the log. */
public final class FailureReporter {
    private static final System.Logger LOG = System.getLogger(FailureReporter.class.getName());

    private final String series;
    private boolean faulting;
    private Consumer<StepFailure> listener =
            failure -> LOG.log(System.Logger.Level.ERROR, failure.message(), failure.cause());

    public FailureReporter(String series) {
        this.series = series;
    }

    public void reportTo(Consumer<StepFailure> failures) {
        listener = failures;
    }

    StepFailure failed(Tick tick, Throwable cause, boolean restarts) {
        StepFailure failure = new StepFailure(series, tick, cause, restarts);
        listener.accept(failure);
        return failure;
    }

    /** Of a run of steps whose particles leave the domain of an equation, the listener hears of the first. */
    Report stepped(Tick tick, Report report) {
        if (report.fault != null && !faulting) {
            failed(tick, new OutOfDomain(report.fault), report.status == Status.RESET);
        }
        faulting = report.fault != null;
        return report;
    }
}
