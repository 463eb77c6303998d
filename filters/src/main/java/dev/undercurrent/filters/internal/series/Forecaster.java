package dev.undercurrent.filters.internal.series;

import dev.undercurrent.filters.Marginal;
import dev.undercurrent.filters.internal.filter.Filter;
import dev.undercurrent.filters.internal.filter.estimate.ForecastRequest;
import dev.undercurrent.filters.internal.filter.estimate.Report;
import dev.undercurrent.filters.internal.model.Step;

/** Adds the forecast that a rule asks for to a report. */
final class Forecaster {
    private Forecaster() {}

    /** {@code step} is the one that the filter has just taken. A forecast that overflows is left out, and costs the filter nothing. */
    static void add(Filter filter, Step step, ForecastRequest request, Report report) {
        Marginal[] none = report.forecastState;
        report.forecast = request;
        filter.forecast(step, request.steps(), report);
        boolean finiteTails = report.forecastTails.stream()
                .allMatch(tails ->
                        Double.isFinite(tails.below().orElse(0) + tails.above().orElse(0))
                                && tails.quantiles().values().stream().allMatch(Double::isFinite));
        if (!report.finite(report.forecastState) || !report.finite(report.forecastObserved) || !finiteTails) {
            report.forecastState = none;
        }
    }
}
