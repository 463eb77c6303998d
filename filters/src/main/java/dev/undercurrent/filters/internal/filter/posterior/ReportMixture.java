package dev.undercurrent.filters.internal.filter.posterior;

import dev.undercurrent.filters.Marginal;
import dev.undercurrent.filters.Tails;
import dev.undercurrent.filters.internal.filter.estimate.Report;
import dev.undercurrent.filters.internal.filter.estimate.Shortfall;
import dev.undercurrent.filters.internal.filter.summary.NormalMixtures;
import dev.undercurrent.filters.internal.filter.summary.Summaries;
import dev.undercurrent.filters.internal.math.Elementary;
import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.Matrices;
import dev.undercurrent.filters.internal.math.Normal;
import dev.undercurrent.filters.internal.math.Sums;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.hipparchus.util.MathArrays;

/** The reports of many filters on one step, with weights that sum to 1, and the report of their mixture. */
@SuppressWarnings("ArrayRecordComponent") // They are never changed or compared.
record ReportMixture(Report[] reports, double[] weights) {
    /** Halving a quantile's bracket this often leaves a millionth of the members' disagreement. */
    private static final int BISECTIONS = 20;

    ReportMixture weighing(double[] others) {
        return new ReportMixture(reports, others);
    }

    /** The members that have weight and pass a test, with weights that sum to 1 again. */
    private ReportMixture where(Predicate<Report> test) {
        int[] kept = IntStream.range(0, reports.length)
                .filter(i -> weights[i] > 0 && test.test(reports[i]))
                .toArray();
        double[] shares = new double[kept.length];
        Kernels.gather(weights, kept, shares);
        Kernels.affine(shares, 1 / Sums.sum(shares), 0, shares);
        return new ReportMixture(Arrays.stream(kept).mapToObj(i -> reports[i]).toArray(Report[]::new), shares);
    }

    private double[] each(ToDoubleFunction<Report> number) {
        return Arrays.stream(reports).mapToDouble(number).toArray();
    }

    private double mean(ToDoubleFunction<Report> number) {
        return Sums.dot(weights, each(number));
    }

    /** The logarithm of the mean predictive density. */
    double logPredictive() {
        double[] terms = IntStream.range(0, reports.length)
                .filter(i -> weights[i] > 0 && Double.isFinite(reports[i].logPredictive))
                .mapToDouble(i -> Elementary.log(weights[i]) + reports[i].logPredictive)
                .toArray();
        return terms.length == 0 ? Double.NEGATIVE_INFINITY : Elementary.normalize(terms, terms);
    }

    /** Places an observation within the mixture of the predictions. */
    void calibrate(double[] y, Report report) {
        report.logPredictive = logPredictive();
        int[] present = Matrices.present(y);
        ReportMixture judges = where(own ->
                own.pit.length > 0 && Arrays.stream(present).noneMatch(c -> Double.isNaN(own.pit[c] + own.tail)));
        if (judges.reports.length == 0) {
            return;
        }
        report.expect(y);
        for (int c : present) {
            // A PIT value near 1 has lost the digits of its upper tail, which the member's own tail still has.
            double lower = judges.mean(own -> Math.max(own.pit[c], own.pit[c] < 0.5 ? own.tail : 0));
            double upper = judges.mean(own -> Math.max(1 - own.pit[c], own.pit[c] < 0.5 ? 0 : own.tail));
            report.calibrate(c, judges.mean(own -> own.pit[c]), Math.min(lower, upper));
        }
    }

    /** Fills in the state and the regimes. */
    void describe(Report report) {
        ReportMixture members = where(own -> true);
        report.state = members.marginals(own -> own.state);
        report.regimes = Summaries.probabilities(IntStream.range(0, members.reports[0].regimes.length)
                .mapToDouble(k -> members.mean(own -> own.regimes[k]))
                .toArray());
        report.lostTrack = members.mean(own -> own.lostTrack ? 1 : 0) > 0.5;
    }

    /** Fills in the forecast, from the members whose own has not overflowed. */
    void forecast(Report report) {
        ReportMixture members = where(own ->
                own.forecastObserved.length > 0 && own.finite(own.forecastState) && own.finite(own.forecastObserved));
        if (members.reports.length > 0) {
            report.forecastState = members.marginals(own -> own.forecastState);
            report.forecastObserved = members.marginals(own -> own.forecastObserved);
            report.forecastTails = IntStream.range(0, members.reports[0].forecastTails.size())
                    .mapToObj(members::tails)
                    .toList();
            report.forecastProbed = IntStream.range(0, members.reports[0].forecastProbed.length)
                    .mapToDouble(c -> members.mean(own -> own.forecastProbed[c]))
                    .toArray();
            report.forecastShortfall = IntStream.range(0, members.reports[0].forecastShortfall.size())
                    .mapToObj(members::shortfall)
                    .toList();
            report.forecastMedians = IntStream.range(0, members.reports[0].forecastMedians.length)
                    .mapToDouble(members::median)
                    .toArray();
        }
    }

    private double median(int c) {
        return quantile(0, each(own -> own.forecastMedians[c]), each(own -> own.forecastObserved[c].sd()));
    }

    /** Between its own quantile and the mixture's, a member is taken as normal, as it is in {@link #quantile}. */
    private Map<Double, Shortfall> shortfall(int c) {
        double[] sds = each(own -> own.forecastObserved[c].sd());
        Map<Double, Shortfall> tails = new LinkedHashMap<>();
        for (Double p : reports[0].forecastShortfall.get(c).keySet()) {
            Function<Report, Shortfall> tail =
                    own -> Objects.requireNonNull(own.forecastShortfall.get(c).get(p));
            double score = Normal.quantile(p);
            double quantile = quantile(score, each(own -> tail.apply(own).quantile()), sds);
            int side = Shortfall.side(p);
            double excess = mean(own -> {
                double sd = own.forecastObserved[c].sd() + Double.MIN_NORMAL;
                double moved = score + (quantile - tail.apply(own).quantile()) / sd;
                return tail.apply(own).excess(p) + sd * (normalExcess(side * moved) - normalExcess(side * score));
            });
            tails.put(p, Shortfall.of(p, quantile, excess));
        }
        return tails;
    }

    /** The expected distance by which a standard normal value falls short of z. */
    private static double normalExcess(double z) {
        return Math.abs(z) > Normal.MAX_SCORE ? Math.max(0, z) : z * Normal.cdf(z) + Normal.density(z);
    }

    private Tails tails(int c) {
        Tails first = reports[0].forecastTails.get(c);
        double[] sds = each(own -> own.forecastObserved[c].sd());
        Map<Double, Double> quantiles = new LinkedHashMap<>();
        for (Double p : first.quantiles().keySet()) {
            double[] members = each(own ->
                    Objects.requireNonNull(own.forecastTails.get(c).quantiles().get(p)));
            quantiles.put(p, quantile(Normal.quantile(p), members, sds));
        }
        return new Tails(
                quantiles,
                probability(own -> own.forecastTails.get(c).below()),
                probability(own -> own.forecastTails.get(c).above()));
    }

    private OptionalDouble probability(Function<Report, OptionalDouble> member) {
        return member.apply(reports[0]).isEmpty()
                ? OptionalDouble.empty()
                : OptionalDouble.of(Math.min(1, mean(own -> member.apply(own).orElseThrow())));
    }

    private Marginal[] marginals(Function<Report, Marginal[]> member) {
        return IntStream.range(0, member.apply(reports[0]).length)
                .mapToObj(c -> marginal(own -> member.apply(own)[c]))
                .toArray(Marginal[]::new);
    }

    private Marginal marginal(Function<Report, Marginal> member) {
        double[] sds = each(own -> member.apply(own).sd());
        double[] means = each(own -> member.apply(own).mean());
        Marginal moments = NormalMixtures.marginal(weights, means, MathArrays.ebeMultiply(sds, sds), false);
        return Report.marginal(
                moments.mean(),
                moments.sd(),
                quantile(-Normal.Z_95, each(own -> member.apply(own).lower()), sds),
                quantile(Normal.Z_95, each(own -> member.apply(own).upper()), sds));
    }

    /**
     * The mixture's quantile at a normal score, given each member's. Near its own quantile a member is taken as normal, which is exact
     * for a Kalman filter, and keeps the skew of any other.
     */
    private double quantile(double score, double[] own, double[] sds) {
        double low = Arrays.stream(own).min().orElseThrow();
        double high = Arrays.stream(own).max().orElseThrow();
        double probability = Normal.cdf(score);
        double[] scores = new double[own.length];
        for (int k = 0; k < BISECTIONS && high > low; k++) {
            double middle = (low + high) / 2;
            for (int i = 0; i < own.length; i++) {
                scores[i] = Math.max(
                        -Normal.MAX_SCORE,
                        Math.min(score + (middle - own[i]) / (sds[i] + Double.MIN_NORMAL), Normal.MAX_SCORE));
            }
            Normal.cdf(scores);
            if (Sums.dot(weights, scores) < probability) {
                low = middle;
            } else {
                high = middle;
            }
        }
        return (low + high) / 2;
    }
}
