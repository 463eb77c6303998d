package dev.undercurrent.filters.internal.series;

import dev.undercurrent.filters.Status;
import dev.undercurrent.filters.StepFailure;
import dev.undercurrent.filters.Tick;
import dev.undercurrent.filters.internal.filter.estimate.Report;
import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import java.nio.ByteBuffer;
import java.util.function.Consumer;

/**
 * What happens when a step throws, for every driver. A tick that has just come is rejected, and leaves the series as it
 * was. A tick that was held can no longer be rejected, and would fail again and again, so it restarts the series.
 *
 * <p>A checked exception counts too, since other JVM languages throw them undeclared, and so does a failed assertion.
 */
public final class FailurePolicy {
    private static final System.Logger LOG = System.getLogger(FailurePolicy.class.getName());

    private final String series;
    private final Tracker tracker;
    private final boolean runsUserCode;
    private boolean faulting;
    private Consumer<StepFailure> listener =
            failure -> LOG.log(System.Logger.Level.ERROR, failure.message(), failure.cause());

    public FailurePolicy(String series, CompiledRule rule, Tracker tracker) {
        this.series = series;
        this.tracker = tracker;
        runsUserCode = rule.runsUserCode();
    }

    public void reportTo(Consumer<StepFailure> failures) {
        listener = failures;
    }

    /**
     * Steps a tick that has just come.
     *
     * @throws StepFailedException if the tick has to be rejected
     */
    public Report stepNew(Tick tick) {
        try {
            // What can throw in a built-in model is a special function at an extreme value. That is while the
            // observation is weighed, when a filter has changed nothing yet, so there is nothing to undo.
            return reportingFault(runsUserCode ? stepOrRollBack(tick) : tracker.step(tick), tick);
        } catch (Exception | AssertionError e) {
            StepFailure failure = new StepFailure(series, tick, e, false);
            listener.accept(failure);
            throw new StepFailedException(failure);
        }
    }

    /** A user's code is also called by smoothers and forecasts, when part of the state has already moved on. */
    private Report stepOrRollBack(Tick tick) {
        try (StateWriter.Draft before = StateWriter.draft(tracker::write)) {
            try {
                return tracker.step(tick);
            } catch (Exception | AssertionError e) {
                tracker.read(new StateReader(ByteBuffer.wrap(before.bytes())));
                throw e;
            }
        }
    }

    /** Steps a tick that was held. */
    public Report stepHeld(Tick tick) {
        try {
            return reportingFault(tracker.stepAccepted(tick), tick);
        } catch (Exception | AssertionError e) {
            listener.accept(new StepFailure(series, tick, e, true));
            return tracker.abandon(tick);
        }
    }

    /** Of a run of steps whose particles leave a domain, the listener hears of the first. */
    private Report reportingFault(Report report, Tick tick) {
        if (report.fault != null && !faulting) {
            listener.accept(
                    new StepFailure(series, tick, new OutOfDomain(report.fault), report.status == Status.RESET));
        }
        faulting = report.fault != null;
        return report;
    }
}
