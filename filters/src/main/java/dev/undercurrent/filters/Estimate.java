package dev.undercurrent.filters;

import dev.undercurrent.filters.internal.filter.Report;
import dev.undercurrent.filters.internal.model.Functional;
import java.time.Instant;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;

/** What is known about a series after one tick. Immutable. Whatever does not apply is empty. */
public final class Estimate {
    /**
     * The state some steps ago, given all ticks so far.
     *
     * @param step that step's number
     * @param time that step's time
     * @param state the posterior of each component, by name
     */
    public record Smoothed(long step, Optional<Instant> time, Map<String, Marginal> state) {}

    private final String series;
    private final List<String> components;
    private final Report report;

    Estimate(String series, List<String> components, Report report) {
        this.series = series;
        this.components = components;
        this.report = report;
    }

    /** The series' name. */
    public String series() {
        return series;
    }

    /** The number of estimates that the series had before this one. */
    public long step() {
        return report.step;
    }

    /** The tick's time. */
    public Optional<Instant> time() {
        return Optional.ofNullable(report.time);
    }

    /** What the tick did to the series. */
    public Status status() {
        return report.status;
    }

    /** Whether the filter has lost the signal, so that neither the state nor its error bars can be trusted. */
    public boolean lostTrack() {
        return report.lostTrack;
    }

    /** The tick's value after the transform, with NaN for a missing component. */
    public double[] observed() {
        return report.observed.clone();
    }

    /** The posterior of each component, by name. Empty until a model that starts at its first value has had one. */
    public Map<String, Marginal> state() {
        return named(report.state);
    }

    private Map<String, Marginal> named(Marginal[] marginals) {
        Map<String, Marginal> named = new LinkedHashMap<>();
        for (int c = 0; c < marginals.length; c++) {
            named.put(components.get(c), marginals[c]);
        }
        return named;
    }

    /** The effective number of particles. */
    public OptionalDouble ess() {
        return optional(report.ess);
    }

    /** Whether the particles were resampled in this step. */
    public boolean resampled() {
        return report.resampled;
    }

    /** The log-density of all values used since the series last started. */
    public double logLikelihood() {
        return report.logLikelihood;
    }

    /** The Monte Carlo standard error of {@link #logLikelihood}. */
    public OptionalDouble logLikelihoodMcError() {
        return optional(report.logLikelihoodError);
    }

    /** This tick's share of {@link #logLikelihood}. */
    public OptionalDouble logPredictive() {
        return optional(report.logPredictive);
    }

    /** For each component, the probability of a value this low under the one-step prediction; NaN if it is missing. */
    public double[] pit() {
        return report.pit.clone();
    }

    /** The probability of each regime. */
    public double[] regimes() {
        return report.regimes.clone();
    }

    /** Smoothed additive statistics, by group (a component's name, or {@code custom}) and name. */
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

    /** The state {@code smoothing.lag} steps ago, once there have been that many. */
    public Optional<Smoothed> smoothed() {
        return report.smoothed.length == 0
                ? Optional.empty()
                : Optional.of(new Smoothed(
                        report.smoothedStep, Optional.ofNullable(report.smoothedTime), named(report.smoothed)));
    }

    @Override
    public String toString() {
        return List.of(series, step(), time(), status(), lostTrack(), Arrays.toString(observed()), state(), ess(), logLikelihood(),
                logLikelihoodMcError(), logPredictive(), Arrays.toString(pit()), Arrays.toString(regimes()), statistics(), smoothed()).toString();
    }

    private static OptionalDouble optional(double value) {
        return Double.isNaN(value) ? OptionalDouble.empty() : OptionalDouble.of(value);
    }
}
