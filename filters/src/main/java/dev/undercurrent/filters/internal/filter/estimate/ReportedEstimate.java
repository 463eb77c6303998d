package dev.undercurrent.filters.internal.filter.estimate;

import dev.undercurrent.filters.Blame;
import dev.undercurrent.filters.Marginal;
import dev.undercurrent.filters.Tails;
import dev.undercurrent.filters.internal.model.Functional;
import dev.undercurrent.filters.internal.model.display.View;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** A finished report, as users see it. Its fields are made when they are asked for. */
public final class ReportedEstimate extends AbstractEstimate {
    private final String name;
    private final View view;
    private final Report report;

    public ReportedEstimate(String name, View view, Report report) {
        this.name = name;
        this.view = view;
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

    /** The sentence of each event, by the label of its kind. */
    Map<String, String> sentences() {
        if (report.incidents.isEmpty()) {
            return Map.of();
        }
        Map<String, String> sentences = new LinkedHashMap<>();
        for (Trouble trouble : report.incidents) {
            if (trouble.step() == report.step) {
                sentences.put(trouble.kind().label(), trouble.sentence());
            }
        }
        return Collections.unmodifiableMap(sentences);
    }

    List<Blame> blameOfEvent() {
        for (int k = 0; k < report.incidents.size(); k++) {
            Trouble trouble = report.incidents.get(k);
            if (trouble.step() == report.step && !trouble.blame().isEmpty()) {
                return trouble.blame();
            }
        }
        return List.of();
    }

    /** With {@code scaled}, the correlations. Values that have not varied have none. */
    Map<String, Map<String, Double>> namedCovariance(boolean scaled) {
        if (report.covariance.length == 0) {
            return Map.of();
        }
        List<String> names = view.components();
        int size = names.size();
        Map<String, Map<String, Double>> rows = new LinkedHashMap<>();
        for (int i = 0; i < size; i++) {
            for (int j = 0; j < size; j++) {
                double scale = Math.sqrt(report.covariance[i * size + i]) * Math.sqrt(report.covariance[j * size + j]);
                double covariance = report.covariance[i * size + j];
                double value =
                        !scaled ? covariance : i == j && scale > 0 ? 1 : Math.max(-1, Math.min(1, covariance / scale));
                if (Double.isFinite(value)) {
                    rows.computeIfAbsent(names.get(i), any -> new LinkedHashMap<>())
                            .put(names.get(j), value);
                }
            }
        }
        return rows;
    }

    List<String> openKinds() {
        return report.incidents.isEmpty()
                ? List.of()
                : report.incidents.stream()
                        .map(trouble -> trouble.kind().label())
                        .distinct()
                        .toList();
    }

    double[] shownObservation() {
        return view.angles().wrapValues(report.observed);
    }

    List<Marginal> shownExpectation() {
        return report.expected.length == 0 ? List.of() : List.of(view.angles().wrapValues(report.expected));
    }

    Map<String, Marginal> namedState() {
        Marginal[] state = report.state.clone();
        for (int c = 0; c < report.mcVariances.length; c++) {
            state[c] = Report.withVariance(state[c], report.mcVariances[c]);
        }
        return named(state);
    }

    Optional<Smoothed> namedSmoothed() {
        return report.smoothed.length == 0
                ? Optional.empty()
                : Optional.of(new Smoothed(
                        report.smoothedStep, Optional.ofNullable(report.smoothedTime), named(report.smoothed)));
    }

    /** The report's forecast, unless it has none. */
    public Optional<FullForecast> namedForecast() {
        if (report.forecastState.length == 0) {
            return Optional.empty();
        }
        Marginal[] observed = view.angles().wrapValues(report.forecastObserved);
        return Optional.of(new FullForecast(
                new Forecast(report.forecast.steps(), named(report.forecastState), List.of(observed)),
                IntStream.range(0, report.forecastTails.size())
                        .mapToObj(c -> shifted(
                                report.forecastTails.get(c), observed[c].mean() - report.forecastObserved[c].mean()))
                        .toList(),
                Optional.ofNullable(report.forecastTime),
                report.forecastOriginal,
                IntStream.range(0, report.forecastShortfall.size())
                        .mapToObj(c -> means(
                                report.forecastShortfall.get(c),
                                observed[c].mean() - report.forecastObserved[c].mean()))
                        .toList()));
    }

    /** The means of the tails that have one. An angle's move with its mean. */
    private static Map<Double, Double> means(Map<Double, Shortfall> tails, double shift) {
        Map<Double, Double> means = new LinkedHashMap<>();
        tails.forEach((probability, tail) -> means.put(probability, tail.mean() + shift));
        means.values().removeIf(mean -> !Double.isFinite(mean));
        return means;
    }

    /** An angle's quantiles move with its mean. */
    private static Tails shifted(Tails tails, double shift) {
        Map<Double, Double> quantiles = new LinkedHashMap<>(tails.quantiles());
        quantiles.replaceAll((probability, value) -> value + shift);
        return new Tails(quantiles, tails.below(), tails.above());
    }

    private Map<String, Marginal> named(Marginal[] own) {
        Marginal[] marginals = view.state(own);
        Map<String, Marginal> named = new LinkedHashMap<>();
        for (int c = 0; c < marginals.length; c++) {
            if (!Report.isUnknown(own[Math.min(c, own.length - 1)])) {
                named.put(view.components().get(c), marginals[c]);
            }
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
