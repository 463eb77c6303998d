package dev.undercurrent.filters.internal.estimate;

import dev.undercurrent.filters.Marginal;
import dev.undercurrent.filters.internal.model.Functional;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A finished report, as users see it. Its fields are made when they are asked for. */
public final class ReportedEstimate extends AbstractEstimate {
    private final String name;
    private final List<String> components;
    private final Report report;

    public ReportedEstimate(String name, List<String> components, Report report) {
        this.name = name;
        this.components = components;
        this.report = report;
    }

    @Override
    protected <T> T get(EstimateField<T> field) {
        return field.source().apply(this);
    }

    /** Whether the particles were resampled in this step, which only the metrics want to know. */
    public boolean resampled() {
        return report.resampled;
    }

    String name() {
        return name;
    }

    Report report() {
        return report;
    }

    Map<String, Marginal> namedState() {
        Map<String, Marginal> state = named(report.state);
        for (int c = 0; c < report.mcVariances.length; c++) {
            state.put(components.get(c), Report.withVariance(report.state[c], report.mcVariances[c]));
        }
        return state;
    }

    Optional<Smoothed> namedSmoothed() {
        return report.smoothed.length == 0
                ? Optional.empty()
                : Optional.of(new Smoothed(
                        report.smoothedStep, Optional.ofNullable(report.smoothedTime), named(report.smoothed)));
    }

    Optional<Forecast> namedForecast() {
        return report.forecastState.length == 0
                ? Optional.empty()
                : Optional.of(new Forecast(
                        report.forecastSteps, named(report.forecastState), List.of(report.forecastObserved)));
    }

    private Map<String, Marginal> named(Marginal[] marginals) {
        Map<String, Marginal> named = new LinkedHashMap<>();
        for (int c = 0; c < marginals.length; c++) {
            named.put(components.get(c), marginals[c]);
        }
        return named;
    }

    Map<String, Map<String, Double>> groupedStatistics() {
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
}
