package dev.undercurrent.filters;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;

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
    String series();

    /** The number of estimates that the series had before this one. */
    long step();

    /** The tick's time. */
    Optional<Instant> time();

    /** What the tick did to the series. */
    Status status();

    /** Whether the filter has lost the signal, so that neither the state nor its error bars can be trusted. */
    boolean lostTrack();

    /** The tick's value after the transform, with NaN for a missing component. */
    double[] observed();

    /** The posterior of each component, by name. Empty until a model that starts at its first value has had one. */
    Map<String, Marginal> state();

    /** The effective number of particles. */
    OptionalDouble ess();

    /** The log-density of all values used since the series last started. */
    double logLikelihood();

    /** The Monte Carlo standard error of {@link #logLikelihood}. */
    OptionalDouble logLikelihoodMcError();

    /** This tick's share of {@link #logLikelihood}. */
    OptionalDouble logPredictive();

    /** For each component, the probability of a value this low under the one-step prediction; NaN if it is missing. */
    double[] pit();

    /** The probability of each regime. */
    double[] regimes();

    /** Smoothed additive statistics, by group (a component's name, or {@code custom}) and name. */
    Map<String, Map<String, Double>> statistics();

    /** The state {@code smoothing.lag} steps ago, once there have been that many. */
    Optional<Smoothed> smoothed();

    /**
     * A prediction some steps ahead.
     *
     * @param steps how many
     * @param state the predicted distribution of each component, by name
     * @param observed the predicted distribution of each observed value, after the transform
     */
    record Forecast(int steps, Map<String, Marginal> state, List<Marginal> observed) {}

    /** The prediction that the rule's {@code forecast} asks for. */
    Optional<Forecast> forecast();

    /** For each of the forecast's observed values, the quantiles and probabilities that the rule asks for. Empty if it asks for none. */
    default List<Tails> forecastTails() {
        return List.of();
    }

    /** The time that the forecast is for, by the series' own calendar. Empty if the ticks have no times, or have not yet shown a gap. */
    default Optional<Instant> forecastTime() {
        return Optional.empty();
    }

    /**
     * For each of the forecast's observed values, the expected shortfall at each probability that the rule lists: the mean beyond that
     * quantile, on its own side. A tail that is too heavy to have a mean is left out.
     */
    default List<Map<Double, Double>> forecastShortfall() {
        return List.of();
    }

    /** Under {@code transform: log}, each of the forecast's observed values in the units of the ticks. */
    default List<OriginalUnits> forecastOriginal() {
        return List.of();
    }

    /** The parameters that the series has learned so far. */
    Map<String, Double> parameters();

    /** For a variational filter, the running lower bound on the log-likelihood. */
    OptionalDouble elbo();

    /** The tags that the service found in the series' records, in order of their names. */
    default Map<String, String> tags() {
        return Map.of();
    }

    /** For each value, its distribution as predicted before this tick. It comes with {@code auto-level}, {@code events} and {@code expected: true}. */
    default List<Marginal> expected() {
        return List.of();
    }

    /** −log₁₀ of the two-sided tail probability of the tick's least probable value: 3 means one tick in a thousand. It comes with {@link #expected}. */
    default OptionalDouble surprise() {
        return OptionalDouble.empty();
    }

    /** The events that start at this tick, which for nearly all ticks are none. */
    default List<Event> events() {
        return List.of();
    }

    /** The kinds of {@link Incident} that are open after this tick, oldest first. */
    default List<Event.Kind> incidents() {
        return List.of();
    }

    /** Whether the tick's time lies under the rule's {@code mute}. Its value was then not used, and the state is a prediction. */
    default boolean muted() {
        return false;
    }

    /** With an event of the kind {@link Event.Kind#WILL_CROSS}, the time at which the bound is expected to be crossed. */
    default Optional<Instant> expectedAt() {
        return Optional.empty();
    }

    /** The distribution of each parameter that has a prior, under {@code smc2} or Gibbs sampling. Its means are the {@link #parameters}. */
    default Map<String, Marginal> posterior() {
        return Map.of();
    }

    /** For the estimate of a window or a group, how many ticks fell into the window. */
    default OptionalLong ticks() {
        return OptionalLong.empty();
    }

    /** Whether the input ended before this estimate's window did. Such a window raises no event. */
    default boolean partial() {
        return false;
    }

    /** With an anomaly's event under {@code auto-joint}, the values that are to blame, with the largest share first. */
    default List<Blame> blame() {
        return List.of();
    }

    /** Under {@code auto-joint} with {@code covariance: true}, the current covariance of each two values, by their names. */
    default Map<String, Map<String, Double>> covariance() {
        return Map.of();
    }

    /** The correlations that go with {@link #covariance}. */
    default Map<String, Map<String, Double>> correlation() {
        return Map.of();
    }
}
