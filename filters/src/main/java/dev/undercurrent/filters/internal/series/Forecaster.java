package dev.undercurrent.filters.internal.series;

import dev.undercurrent.filters.Marginal;
import dev.undercurrent.filters.internal.estimate.Report;
import dev.undercurrent.filters.internal.filter.Filter;
import dev.undercurrent.filters.internal.model.Step;

/** Adds the forecast that a rule asks for to a report. */
final class Forecaster {
    private Forecaster() {}

    /** {@code step} is the one that the filter has just taken. A forecast that overflows is left out, and costs the filter nothing. */
    static void add(Filter filter, Step step, int steps, Report report) {
        Marginal[] none = report.forecastState;
        filter.forecast(step, steps, report);
        report.forecastSteps = steps;
        if (!report.finite(report.forecastState) || !report.finite(report.forecastObserved)) {
            report.forecastState = none;
        }
    }
}
