package dev.undercurrent.filters.internal.series;

import dev.undercurrent.filters.internal.filter.Filter;
import dev.undercurrent.filters.internal.filter.estimate.Report;
import dev.undercurrent.filters.internal.model.Step;
import org.jspecify.annotations.Nullable;

/**
 * The one way in which a series gives up its filter and starts afresh. The state, the likelihood and the statistics always start
 * again, and the {@link Cause} decides what becomes of the parameters that the old filter has learned.
 *
 * <p>The old filter stays in place until {@link #commit}, so a caller can first {@link #tryOn} an observation, and drop a restart that
 * would not help. After one that was not tried, the series gets its fresh filter at the next step that it can take.
 */
final class Restart {
    /** Why a series restarts. */
    enum Cause {
        /** Too many observations in a row were refused. Learned parameters are kept, unless restarts come one after another. */
        OUTLIERS,
        /** The step of a tick that could not be rejected threw an exception. Learned parameters fare as after outliers. */
        FAILURE,
        /** The filter has long predicted badly. Learned parameters are kept. */
        LOST_TRACK,
        /** A step's result overflowed. Learned parameters are dropped, as the filter has already learned from that step. */
        OVERFLOW,
        /** The user asked for it, or the series' first ticks had a wrong clock. Learned parameters are dropped. */
        RESET
    }

    private final SeriesState state;

    /** The filter whose learned parameters the fresh one takes over, if any. */
    private final @Nullable Filter predecessor;

    /** The fresh filter and the report of its first step, once it has taken an observation. */
    private @Nullable Filter fresh;

    private @Nullable Report first;

    /** The {@link RecoveryPolicy} counts it from here on, even if it is never committed. */
    Restart(SeriesState state, Cause cause) {
        this.state = state;
        Filter old = state.filter != null ? state.filter : state.predecessor;
        predecessor = state.recovery.countRestart(cause) ? old : null;
    }

    /** Starts a fresh filter at an observation, and describes that step in the report. Returns false if it cannot take it. */
    boolean tryOn(double[] y, Report report) {
        Filter candidate = state.successorOf(predecessor);
        report.observed = y;
        if (!candidate.advance(state.stepAt(Step.Phase.RESTART, 1, y), Outliers.OFF, report)) {
            return false;
        }
        fresh = candidate;
        first = report;
        return true;
    }

    /** The report of the fresh filter's first step, or null if it has taken none. */
    @Nullable
    Report firstReport() {
        return first;
    }

    /** Whether the old filter, whose report this is, predicted the observation better than the fresh one did. */
    boolean losesTo(Report old) {
        return first == null || old.logPredictive > first.logPredictive;
    }

    /** Gives up the old filter. The series' next estimate has the status {@code reset}. */
    void commit() {
        state.filter = fresh;
        state.predecessor = fresh == null ? predecessor : null;
        state.step.after(first == null ? null : first.observed).from(null);
        state.logLikelihood = 0;
        state.recovery.startedAfresh();
        state.resetUnreported = true;
    }
}
