package dev.undercurrent.filters;

import dev.undercurrent.filters.internal.estimate.EstimateFields;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * What is known about a series after one tick. Immutable. Whatever does not apply is empty. Two estimates are equal
 * if all their fields are, also when one was read back from its record. Later releases will add methods, so don't
 * implement it.
 */
public interface Estimate {
    /**
     * The state some steps ago, given all ticks so far.
     *
     * @param step that step's number
     * @param time that step's time
     * @param state the posterior of each component, by name
     */
    record Smoothed(long step, Optional<Instant> time, Map<String, Marginal> state) {}

    /** The series' name. */
    default String series() {
        return EstimateFields.SERIES.valueIn(this);
    }

    /** The number of estimates that the series had before this one. */
    default long step() {
        return EstimateFields.STEP.valueIn(this);
    }

    /** The tick's time. */
    default Optional<Instant> time() {
        return EstimateFields.TIME.valueIn(this);
    }

    /** What the tick did to the series. */
    default Status status() {
        return EstimateFields.STATUS.valueIn(this);
    }

    /** Whether the filter has lost the signal, so that neither the state nor its error bars can be trusted. */
    default boolean lostTrack() {
        return EstimateFields.LOST_TRACK.valueIn(this);
    }

    /** The tick's value after the transform, with NaN for a missing component. */
    default double[] observed() {
        return EstimateFields.OBSERVED.valueIn(this);
    }

    /** The posterior of each component, by name. Empty until a model that starts at its first value has had one. */
    default Map<String, Marginal> state() {
        return EstimateFields.STATE.valueIn(this);
    }

    /** The effective number of particles. */
    default OptionalDouble ess() {
        return EstimateFields.ESS.valueIn(this);
    }

    /** The log-density of all values used since the series last started. */
    default double logLikelihood() {
        return EstimateFields.LOG_LIKELIHOOD.valueIn(this);
    }

    /** The Monte Carlo standard error of {@link #logLikelihood}. */
    default OptionalDouble logLikelihoodMcError() {
        return EstimateFields.LOG_LIKELIHOOD_MC_ERROR.valueIn(this);
    }

    /** This tick's share of {@link #logLikelihood}. */
    default OptionalDouble logPredictive() {
        return EstimateFields.LOG_PREDICTIVE.valueIn(this);
    }

    /** For each component, the probability of a value this low under the one-step prediction; NaN if it is missing. */
    default double[] pit() {
        return EstimateFields.PIT.valueIn(this);
    }

    /** The probability of each regime. */
    default double[] regimes() {
        return EstimateFields.REGIMES.valueIn(this);
    }

    /** Smoothed additive statistics, by group (a component's name, or {@code custom}) and name. */
    default Map<String, Map<String, Double>> statistics() {
        return EstimateFields.STATISTICS.valueIn(this);
    }

    /** The state {@code smoothing.lag} steps ago, once there have been that many. */
    default Optional<Smoothed> smoothed() {
        return EstimateFields.SMOOTHED.valueIn(this);
    }

    /**
     * A prediction some steps ahead.
     *
     * @param steps how many
     * @param state the predicted distribution of each component, by name
     * @param observed the predicted distribution of each observed value, after the transform
     */
    record Forecast(int steps, Map<String, Marginal> state, List<Marginal> observed) {}

    /** The prediction that the rule's {@code forecast} asks for. */
    default Optional<Forecast> forecast() {
        return EstimateFields.FORECAST.valueIn(this);
    }

    /** The parameters that the series has learned so far. */
    default Map<String, Double> parameters() {
        return EstimateFields.PARAMETERS.valueIn(this);
    }

    /** For a variational filter, the running lower bound on the log-likelihood. */
    default OptionalDouble elbo() {
        return EstimateFields.ELBO.valueIn(this);
    }
}
