package dev.undercurrent.filters.internal.filter.summary;

import dev.undercurrent.filters.Marginal;
import dev.undercurrent.filters.Tails;
import dev.undercurrent.filters.internal.filter.estimate.ForecastRequest;
import dev.undercurrent.filters.internal.filter.estimate.Probe;
import dev.undercurrent.filters.internal.filter.estimate.Report;
import dev.undercurrent.filters.internal.filter.estimate.Shortfall;
import dev.undercurrent.filters.internal.math.Normal;
import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.model.Step;
import dev.undercurrent.filters.internal.model.Support;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The predicted distribution of one observed value, from which any quantile can be found.
 *
 * @param moments has the mean and the standard deviation. If its bounds are NaN, they are found from the law
 */
public record PredictedValue(Law law, Optional<Support> support, Marginal moments) {
    /** A distribution function. */
    @FunctionalInterface
    public interface Law {
        /** P(Y ≤ value) if {@code side} is 1, and P(Y &gt; value) if it is −1. */
        double tail(double value, int side);

        /** The nearest value to a quantile that the distribution can have. A search stops only close to a bound that holds probability. */
        default double confine(double quantile) {
            return quantile;
        }
    }

    /** By Cantelli's inequality, both bounds of the 95% interval lie within √39 standard deviations of the mean. */
    private static final double REACH = 6.3;

    /** A tail of probability p starts within this many standard deviations over p. That covers Cauchy's tails, the heaviest here. */
    private static final double FAR_REACH = 0.15;

    /** A quantile is found when its normal score is off by less than this. */
    private static final double TOLERANCE = 1e-5;

    /** Above this score, one minus the lower tail has lost digits. */
    private static final double HIGH_SCORE = 3;

    private static final int MAX_ITERATIONS = 100;

    private Marginal marginal() {
        return Double.isNaN(moments.lower()) && Double.isFinite(moments.mean() + moments.sd())
                ? Report.marginal(moments.mean(), moments.sd(), quantile(-Normal.Z_95), quantile(Normal.Z_95))
                : moments;
    }

    /** Records where one of a step's values lies in this distribution. */
    public void calibrate(Step step, int component, Report report) {
        Rng random = new Rng(step.seed(), Rng.Purpose.PREDICTION);
        Calibration.place(law, discrete(), component, step.observed()[component], random, report);
    }

    /** A mixture of normal distributions. */
    public static PredictedValue ofNormals(double[] weights, double[] means, double[] variances) {
        return new PredictedValue(
                (value, side) -> {
                    double tail = 0;
                    for (int k = 0; k < weights.length; k++) {
                        tail += weights[k]
                                * Normal.cdf(side * (value - means[k]) / Math.sqrt(variances[k] + Double.MIN_NORMAL));
                    }
                    return tail;
                },
                Optional.empty(),
                NormalMixtures.marginal(weights, means, variances, true));
    }

    public static PredictedValue ofNormal(Marginal normal) {
        return new PredictedValue(
                (value, side) -> Normal.cdf(side * (value - normal.mean()) / normal.sd()), Optional.empty(), normal);
    }

    /** Fills in the observed values of a report's forecast. */
    public static void forecast(List<PredictedValue> values, Report report) {
        report.forecastObserved = values.stream().map(PredictedValue::marginal).toArray(Marginal[]::new);
        Probe probe = report.probe;
        if (probe != null && report.finite(report.forecastObserved)) {
            report.forecastProbed = new double[values.size()];
            Arrays.setAll(
                    report.forecastProbed,
                    c -> values.get(c)
                            .probability(probe.around(c, values.get(c).moments.mean())));
        }
        if (report.forecast.median() && report.finite(report.forecastObserved)) {
            report.forecastMedians =
                    values.stream().mapToDouble(value -> value.quantile(0)).toArray();
        }
        if (report.forecast.hasTails() && report.finite(report.forecastObserved)) {
            report.forecastTails =
                    values.stream().map(value -> value.tails(report.forecast)).toList();
        }
        if (!report.forecast.shortfall().isEmpty() && report.finite(report.forecastObserved)) {
            report.forecastShortfall = values.stream()
                    .map(value -> value.shortfall(report.forecast))
                    .toList();
        }
    }

    private Map<Double, Shortfall> shortfall(ForecastRequest request) {
        Map<Double, Shortfall> tails = new LinkedHashMap<>();
        for (double probability : request.shortfall()) {
            double quantile = quantile(Normal.quantile(probability));
            int side = Shortfall.side(probability);
            double excess = TailArea.of(
                    distance -> {
                        double value = quantile - side * distance;
                        return tail(discrete() ? Math.floor(value) : value, side);
                    },
                    moments.sd(),
                    discrete());
            tails.put(probability, Shortfall.of(probability, quantile, excess));
        }
        return tails;
    }

    private Tails tails(ForecastRequest request) {
        Map<Double, Double> quantiles = new LinkedHashMap<>();
        request.quantiles().forEach(probability -> quantiles.put(probability, quantile(Normal.quantile(probability))));
        return new Tails(
                quantiles,
                request.below().stream()
                        .map(bound -> tail(discrete() ? Math.ceil(bound) - 1 : bound, 1))
                        .findFirst(),
                request.above().stream()
                        .map(bound -> tail(discrete() ? Math.floor(bound) : bound, -1))
                        .findFirst());
    }

    /** The nearer tail keeps the digits of a small probability. */
    private double probability(Probe.Range range) {
        double lower = discrete() ? Math.floor(range.lower()) : range.lower();
        double upper = discrete() ? Math.floor(range.upper()) : range.upper();
        if (!Double.isFinite(lower + upper)) {
            return Double.NaN;
        }
        int side = lower > moments.mean() ? -1 : 1;
        return Math.abs(tail(upper, side) - tail(lower, side));
    }

    private boolean discrete() {
        return support.isPresent() && support.get().discrete();
    }

    private double tail(double value, int side) {
        if (support.isPresent() && !support.get().contains().test(value)) {
            return side * (value - moments.mean()) > 0 ? 1 : 0;
        }
        return Math.min(1, law.tail(value, side));
    }

    /** Φ⁻¹(P(Y ≤ value)), which is nearly linear in the value. It is precise near {@code target}. */
    private double score(double value, double target) {
        return target > HIGH_SCORE ? -Normal.quantile(tail(value, -1)) : Normal.quantile(tail(value, 1));
    }

    /** The value with this score. */
    private double quantile(double target) {
        double reach = moments.sd() * Math.max(REACH, FAR_REACH / Normal.cdf(-Math.abs(target)));
        return discrete() ? wholeQuantile(target, reach) : law.confine(realQuantile(target, reach));
    }

    /** By the secant method, which gives way to bisection whenever it leaves its bracket. */
    private double realQuantile(double target, double reach) {
        double low = moments.mean() - reach;
        double high = moments.mean() + reach;
        double value = moments.mean() + target * moments.sd();
        double before = moments.mean();
        double excessBefore = -target;
        for (int iteration = 0; iteration < MAX_ITERATIONS && value > low && value < high; iteration++) {
            double excess = score(value, target) - target;
            if (Math.abs(excess) < TOLERANCE) {
                break;
            }
            low = excess < 0 ? value : low;
            high = excess < 0 ? high : value;
            double next = value - excess * (value - before) / (excess - excessBefore);
            before = value;
            excessBefore = excess;
            value = next > low && next < high ? next : (low + high) / 2;
        }
        return value;
    }

    /** The least whole number with at least this score, by bisection. */
    private double wholeQuantile(double target, double reach) {
        double below = Math.floor(moments.mean() - reach) - 1;
        double enough = Math.ceil(moments.mean() + reach);
        for (int iteration = 0; iteration < MAX_ITERATIONS && enough - below > 1; iteration++) {
            double middle = Math.floor((below + enough) / 2);
            if (score(middle, target) < target) {
                below = middle;
            } else {
                enough = middle;
            }
        }
        return enough;
    }
}
