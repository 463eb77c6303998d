package dev.undercurrent.filters.internal.filter.estimate;

import dev.undercurrent.filters.Incident;
import dev.undercurrent.filters.Marginal;
import dev.undercurrent.filters.OriginalUnits;
import dev.undercurrent.filters.Status;
import dev.undercurrent.filters.Tails;
import dev.undercurrent.filters.Tick;
import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.Normal;
import dev.undercurrent.filters.internal.math.RootGaussian;
import dev.undercurrent.filters.internal.model.Functional;
import java.time.Instant;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The results of one step, which the filter and the series fill in, and users see as an estimate. NaN or an empty array means "does not apply". */
public final class Report {
    /**
     * The parameters that a filter has learned, by name.
     *
     * @param posterior their distributions, if the filter follows those too
     */
    public record Parameters(Map<String, Double> values, Map<String, Marginal> posterior) {
        private static final Parameters NONE = new Parameters(Map.of(), Map.of());

        public static Parameters of(Map<String, Double> values) {
            return new Parameters(Collections.unmodifiableMap(values), Map.of());
        }

        /** The values are the means of the distributions. */
        public static Parameters ofPosterior(Map<String, Marginal> posterior) {
            Map<String, Double> means = new LinkedHashMap<>();
            posterior.forEach((name, marginal) -> means.put(name, marginal.mean()));
            return new Parameters(Collections.unmodifiableMap(means), Collections.unmodifiableMap(posterior));
        }

        private boolean finite() {
            for (double value : values.values()) {
                if (!Double.isFinite(value)) {
                    return false;
                }
            }
            return posterior.isEmpty()
                    || posterior.values().stream().allMatch(m -> Double.isFinite(m.sd() + m.lower() + m.upper()));
        }
    }

    private static final double[] NO_NUMBERS = {};
    private static final double[] NO_SEASONS = {0};
    public static final Marginal[] NO_MARGINALS = {};

    /** Stands for one value of several that has never been seen. A state leaves it out, and a list has it without numbers. */
    public static final Marginal UNKNOWN = marginal(Double.NaN, Double.NaN, Double.NaN, Double.NaN);

    /** False asks only for means, standard deviations and the likelihood. */
    public final boolean full;

    public final Detail detail;
    public long step;
    public @Nullable Instant time;
    public Status status = Status.OK;
    public boolean lostTrack;
    public double[] observed = NO_NUMBERS;

    /** The observation as the filter saw it, which differs for a return that was scaled to one step. */
    public double[] modelled = NO_NUMBERS;

    public Marginal[] state = NO_MARGINALS;

    /** The Monte Carlo variance of each mean in {@link #state}, if it is estimated. */
    public double[] mcVariances = NO_NUMBERS;

    public double ess = Double.NaN;
    public boolean resampled;
    public double logLikelihood;
    public double logLikelihoodError = Double.NaN;
    public double logPredictive = Double.NaN;
    public double[] pit = NO_NUMBERS;

    /** Each observed value as it was predicted before the step. */
    public Marginal[] expected = NO_MARGINALS;

    public double surprise = Double.NaN;

    /**
     * What each of the filter's guesses at the seasons adds to the level at this step. The first guess is that nothing repeats, and
     * only a filter that learns seasons by itself has more. A guess keeps its place, and is NaN while the series does not show it.
     */
    public double[] patterns = NO_SEASONS;

    /** What a filter of several values knows of their relations, if the series is watched for anomalies and it has learned any. */
    public @Nullable Relations relations;

    /** Set before the step if the series is watched for anomalies. */
    public Lesson.@Nullable Source lessons;

    /** The incidents that are open after this step, oldest first. Those that this step opened are its events. */
    public List<Trouble> incidents = List.of();

    /** The incidents that this step closed. */
    public List<Trouble.Closing> closings = List.of();

    /** Whether the tick's time lies under the rule's {@code mute}. */
    public boolean muted;

    /** The window that made the tick, if one did. */
    public Tick.@Nullable Window window;

    /** The covariance of the observed values, row by row, if the filter reports one. */
    public double[] covariance = NO_NUMBERS;

    /** When the crossing that an event warns of is expected. */
    public @Nullable Instant expectedAt;

    /** The smallest one-sided tail probability of any observed component, under the prediction. */
    public double tail = 1;

    /** Whether the filter limited the pull of a wild observation, so that the state is sound in spite of it. */
    public boolean clipped;

    /** Whether the value ends a gap that is long for this series, over which the level may well have moved far. */
    public boolean afterGap;

    /** Why the step came to nothing, if its particles left the domain of an equation. */
    public @Nullable String fault;

    public double[] regimes = NO_NUMBERS;
    public List<Functional> functionals = List.of();
    public double[] statistics = NO_NUMBERS;

    public ForecastRequest forecast = ForecastRequest.NONE;
    public Marginal[] forecastState = NO_MARGINALS;
    public Marginal[] forecastObserved = NO_MARGINALS;
    public List<Tails> forecastTails = List.of();

    /** For each observed value, the tail at each probability whose shortfall is asked for. */
    public List<Map<Double, Shortfall>> forecastShortfall = List.of();

    /** The median of each observed value, if the request asks for that. */
    public double[] forecastMedians = NO_NUMBERS;

    /** What a backtest asks of the forecast, and for each observed value the probability of that range. */
    public @Nullable Probe probe;

    public double[] forecastProbed = NO_NUMBERS;

    public List<OriginalUnits> forecastOriginal = List.of();
    public @Nullable Instant forecastTime;
    public Marginal[] smoothed = NO_MARGINALS;
    public long smoothedStep;
    public @Nullable Instant smoothedTime;

    public OptionalDouble elbo = OptionalDouble.empty();
    public Parameters parameters = Parameters.NONE;

    public Report(boolean full) {
        this(full, full ? Detail.ALL : Detail.NONE);
    }

    /** A full report, in which a particle filter may leave out some detail. */
    public Report(Detail detail) {
        this(true, detail);
    }

    private Report(boolean full, Detail detail) {
        this.full = full;
        this.detail = detail;
    }

    /** An empty report that asks for the forecast that this one does. */
    public Report askingTheSame() {
        Report report = asking(forecast);
        report.probe = probe;
        return report;
    }

    /** A report that is to hold nothing but a forecast. */
    public static Report asking(ForecastRequest request) {
        Report report = new Report(true);
        report.forecast = request;
        return report;
    }

    OptionalLong ticks() {
        return window == null ? OptionalLong.empty() : OptionalLong.of(window.ticks());
    }

    public boolean partial() {
        return window != null && window.partial();
    }

    /** Opens an incident at this step. */
    public void open(Trouble trouble) {
        incidents = Stream.concat(incidents.stream(), Stream.of(trouble)).toList();
    }

    /** Closes an open incident at this step. */
    public void close(Trouble trouble, Incident.Reason reason, @Nullable Instant endedAt) {
        incidents = incidents.stream().filter(other -> !other.equals(trouble)).toList();
        Incident.Ending ending = new Incident.Ending(reason, Optional.ofNullable(endedAt));
        closings = Stream.concat(closings.stream(), Stream.of(new Trouble.Closing(trouble, ending, step, time)))
                .toList();
    }

    public static Marginal[] marginals(RootGaussian distribution) {
        Marginal[] marginals = new Marginal[distribution.mean().numRows];
        Arrays.setAll(marginals, c -> normal(distribution.mean().get(c), distribution.sd(c)));
        return marginals;
    }

    public static Marginal withVariance(Marginal marginal, double mcVariance) {
        return new Marginal(
                marginal.mean(),
                marginal.sd(),
                marginal.lower(),
                marginal.upper(),
                OptionalDouble.of(Math.sqrt(mcVariance)));
    }

    /** Makes room for the PIT values of an observation, all missing until {@link #calibrate} sets them. */
    public void expect(double[] y) {
        pit = new double[y.length];
        Arrays.fill(pit, Double.NaN);
    }

    /** Records one component's PIT value and the smaller of its two tails. */
    public void calibrate(int component, double value, double smallerTail) {
        pit[component] = Math.max(0, Math.min(value, 1));
        tail = Math.min(tail, smallerTail);
    }

    /** Whether nothing that will be published has overflowed. */
    public boolean finite() {
        return finite(state)
                && finite(smoothed)
                && finite(mcVariances)
                && !Kernels.exceed(statistics, Double.MAX_VALUE)
                && !Double.isInfinite(logLikelihoodError)
                && Double.isFinite(elbo.orElse(0))
                && (parameters.values.isEmpty() || parameters.finite())
                && finite(regimes);
    }

    private static boolean finite(double[] values) {
        for (double value : values) {
            if (!Double.isFinite(value)) {
                return false;
            }
        }
        return true;
    }

    public boolean finite(Marginal[] marginals) {
        for (Marginal m : marginals) {
            if (!Double.isFinite(m.mean()
                            + m.sd()
                            + (detail.intervals() ? m.lower() + m.upper() : 0)
                            + m.mcError().orElse(0))
                    && !isUnknown(m)) {
                return false;
            }
        }
        return true;
    }

    @SuppressWarnings("ReferenceEquality") // A marginal that has overflowed may be equal to it.
    public static boolean isUnknown(Marginal marginal) {
        return marginal == UNKNOWN;
    }

    /** A report of an earlier step's state alone. */
    public static Report of(Marginal[] state, double[] regimes) {
        Report report = new Report(true);
        report.state = state;
        report.regimes = regimes;
        return report;
    }

    /** Drops what describes the filter rather than the path, once the state has been revised by later steps. */
    public Report asSmoothed() {
        state = Arrays.stream(state)
                .map(m -> isUnknown(m) ? m : marginal(m.mean(), m.sd(), m.lower(), m.upper()))
                .toArray(Marginal[]::new);
        mcVariances = NO_NUMBERS;
        statistics = NO_NUMBERS;
        forecastState = NO_MARGINALS;
        return this;
    }

    public static Marginal normal(double mean, double sd) {
        return marginal(mean, sd, mean - Normal.Z_95 * sd, mean + Normal.Z_95 * sd);
    }

    /** A marginal with no Monte Carlo error. */
    public static Marginal marginal(double mean, double sd, double lower, double upper) {
        return new Marginal(mean, sd, lower, upper, OptionalDouble.empty());
    }
}
