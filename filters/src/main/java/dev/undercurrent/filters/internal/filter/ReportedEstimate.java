package dev.undercurrent.filters.internal.filter;

import dev.undercurrent.filters.Estimate;
import dev.undercurrent.filters.Marginal;
import dev.undercurrent.filters.Status;
import dev.undercurrent.filters.internal.model.Functional;
import java.time.Instant;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;

/** A finished report, as users see it. */
public final class ReportedEstimate implements Estimate {

    private final String series;
    private final List<String> components;
    private final Report report;

    public ReportedEstimate(String series, List<String> components, Report report) {
        this.series = series;
        this.components = components;
        this.report = report;
    }

    @Override
    public String series() {
        return series;
    }

    @Override
    public long step() {
        return report.step;
    }

    @Override
    public Optional<Instant> time() {
        return Optional.ofNullable(report.time);
    }

    @Override
    public Status status() {
        return report.status;
    }

    @Override
    public boolean lostTrack() {
        return report.lostTrack;
    }

    @Override
    public double[] observed() {
        return report.observed.clone();
    }

    @Override
    public Map<String, Marginal> state() {
        Map<String, Marginal> state = named(report.state);
        for (int c = 0; c < report.mcVariances.length; c++) {
            state.put(components.get(c), Report.withVariance(report.state[c], report.mcVariances[c]));
        }
        return state;
    }

    private Map<String, Marginal> named(Marginal[] marginals) {
        Map<String, Marginal> named = new LinkedHashMap<>();
        for (int c = 0; c < marginals.length; c++) {
            named.put(components.get(c), marginals[c]);
        }
        return named;
    }

    @Override
    public OptionalDouble ess() {
        return optional(report.ess);
    }

    /** Whether the particles were resampled in this step, which only the metrics want to know. */
    public boolean resampled() {
        return report.resampled;
    }

    @Override
    public double logLikelihood() {
        return report.logLikelihood;
    }

    @Override
    public OptionalDouble logLikelihoodMcError() {
        return optional(report.logLikelihoodError);
    }

    @Override
    public OptionalDouble logPredictive() {
        return optional(report.logPredictive);
    }

    @Override
    public double[] pit() {
        return report.pit.clone();
    }

    @Override
    public double[] regimes() {
        return report.regimes.clone();
    }

    @Override
    public Map<String, Map<String, Double>> statistics() {
        Map<String, Map<String, Double>> groups = new LinkedHashMap<>();
        for (int s = 0; s < report.statistics.length; s++) {
            Functional functional = report.functionals.get(s);
            if (!Double.isNaN(report.statistics[s])) {
                groups.computeIfAbsent(functional.group(), group -> new LinkedHashMap<>())
                        .put(functional.name(), report.statistics[s]);
            }
        }
        return groups;
    }

    @Override
    public Optional<Smoothed> smoothed() {
        return report.smoothed.length == 0
                ? Optional.empty()
                : Optional.of(new Smoothed(
                        report.smoothedStep, Optional.ofNullable(report.smoothedTime), named(report.smoothed)));
    }

    @Override
    public String toString() {
        return List.of(
                        series,
                        step(),
                        time(),
                        status(),
                        lostTrack(),
                        Arrays.toString(observed()),
                        state(),
                        ess(),
                        logLikelihood(),
                        logLikelihoodMcError(),
                        logPredictive(),
                        Arrays.toString(pit()),
                        Arrays.toString(regimes()),
                        statistics(),
                        smoothed(),
                        parameters(),
                        forecast(),
                        elbo())
                .toString();
    }

    private static OptionalDouble optional(double value) {
        return Double.isNaN(value) ? OptionalDouble.empty() : OptionalDouble.of(value);
    }

    @Override
    public Optional<Forecast> forecast() {
        return report.forecastState.length == 0
                ? Optional.empty()
                : Optional.of(new Forecast(
                        report.forecastSteps, named(report.forecastState), List.of(report.forecastObserved)));
    }

    @Override
    public Map<String, Double> parameters() {
        return Collections.unmodifiableMap(report.parameters);
    }

    @Override
    public OptionalDouble elbo() {
        return optional(report.elbo);
    }
}
