package dev.undercurrent.filters.internal.series;

import dev.undercurrent.filters.Marginal;
import dev.undercurrent.filters.Status;
import dev.undercurrent.filters.internal.filter.estimate.Report;
import dev.undercurrent.filters.internal.model.Fault;
import dev.undercurrent.filters.internal.model.Step;
import dev.undercurrent.filters.internal.series.events.OpenIncidents;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The last part of a step. A filter reports on one observation, and this adds what concerns the series as a whole: the running
 * likelihood, a restart, a lost track, the forecast, the step's number and time, and any events.
 */
final class Reporting {
    private Reporting() {}

    /**
     * Why a step came to nothing, if its particles left the domain of an equation. Such particles simply get no weight, so that
     * counts only if the result overflowed or none was left.
     */
    static @Nullable String faultOf(Step step, Report attempt) {
        Fault fault = step.fault().orElse(null);
        return fault != null && (!attempt.finite() || (fault.share() == 1 && attempt.status == Status.OUTLIER))
                ? fault.describe()
                : null;
    }

    /** Adds the findings about the series to the report of a step that its filter has taken. */
    static void complete(CompiledRule rule, SeriesState state, Report report, @Nullable String fault) {
        report.fault = fault;
        report.lostTrack |= fault != null || state.recovery.trackLost();
        state.step.forgetFault();
        state.observations.unscale(report);
        boolean expects = report.full && rule.expects();
        if (!expects || !report.finite(report.expected)) {
            report.expected = Report.NO_MARGINALS;
        }
        report.surprise = expects ? Expectation.surprise(report) : Double.NaN;
        if (!Double.isNaN(report.logPredictive)) {
            state.logLikelihood += report.logPredictive;
        }
        report.logLikelihood = state.logLikelihood;
        if (!rule.preparation().angles().isEmpty() && report.state.length > 0) {
            state.step.from(
                    Arrays.stream(report.state).mapToDouble(Marginal::mean).toArray());
        }
        if (rule.forecast().steps() > 0 && state.filter != null) {
            report.forecast = rule.forecast();
            new Forecaster(rule, state, state.filter, state.clock.number(), List.of()).fill(List.of(report));
        }
    }

    /** Ends any step, even one that failed: shows a restart in the status, moves the clock on, and opens and closes incidents. */
    static Report close(SeriesState state, OpenIncidents incidents, Report report, @Nullable Instant time) {
        if (state.resetUnreported) {
            report.status = Status.RESET;
            state.resetUnreported = false;
        }
        state.step.end();
        state.clock.stamp(report, time);
        if (report.full) {
            incidents.enter(report, state.eventDetector);
            state.findEvents(report);
            incidents.commit(report);
        }
        return report;
    }
}
