package dev.undercurrent.filters.internal.filter.gaussianmixture;

import dev.undercurrent.filters.internal.filter.StoredSteps;
import dev.undercurrent.filters.internal.filter.estimate.Report;
import dev.undercurrent.filters.internal.filter.summary.Hypothesis;
import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import dev.undercurrent.filters.internal.math.Covariance;
import dev.undercurrent.filters.internal.math.Gaussian;
import dev.undercurrent.filters.internal.math.KalmanUpdate;
import dev.undercurrent.filters.internal.math.LinearMap;
import dev.undercurrent.filters.internal.math.Matrices;
import dev.undercurrent.filters.internal.math.Normal;
import dev.undercurrent.filters.internal.math.RootGaussian;
import dev.undercurrent.filters.internal.model.Step;
import dev.undercurrent.filters.internal.model.linear.SwitchingTransition;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;

/**
 * The switching Kalman smoother. A second filter runs backwards, carrying for each regime what the later observations
 * say about the state, and is multiplied into the forward one.
 *
 * <p>That backward message is no density, and cannot be merged on its own. Gorynin (2017, Algorithm 6) makes it one with
 * the stationary distribution. Here a widened copy of the forward filter's distribution does that, which needs no stationarity: the
 * message is kept as the ratio of a posterior to that prior.
 */
final class TwoFilterSmoother {
    /**
     * Under each regime's own narrow distribution, merging can give the message a negative precision, which explodes. So the prior
     * spans all regimes, and is widened by this factor. A much larger one would overstate the smoothed variance.
     */
    private static final double WIDENING = 2;

    private record Link(Step step, List<Hypothesis> filtered) {}

    /** What the observations after a step say about its state. */
    private record Message(Step step, List<Hypothesis> posterior, List<Hypothesis> prior) {}

    private final KalmanUpdater updater;
    private final int lag;

    /** The latest step and the {@code lag} before it, newest first. */
    private final Deque<Link> links = new ArrayDeque<>();

    TwoFilterSmoother(KalmanUpdater updater, int lag) {
        this.updater = updater;
        this.lag = lag;
    }

    void update(Step step, List<Hypothesis> filtered, Report report) {
        links.addFirst(new Link(step.copy(), filtered));
        if (links.size() - 1 > lag) {
            links.removeLast();
        }
        if (links.size() - 1 == lag) {
            report.smoothed = smooth(lag - 1).get(0).state;
        }
    }

    /** The earlier steps given all observations, newest first, leaving out the first {@code skipped}. */
    List<Report> smooth(int skipped) {
        List<Report> reports = new ArrayList<>();
        Message later = null;
        int back = 0;
        for (Link link : links) {
            if (later != null && back++ >= skipped) {
                Report report = new Report(true);
                Hypothesis.describe(
                        stepBack(link.filtered, later), updater.model().regimes(), report);
                reports.add(report);
            }
            List<Hypothesis> prior = widened(link.filtered);
            later = new Message(link.step, later == null ? prior : stepBack(prior, later), prior);
        }
        return reports;
    }

    /** A singular distribution has no density to divide by, and stays as it is. */
    private static List<Hypothesis> widened(List<Hypothesis> filtered) {
        if (filtered.stream()
                .anyMatch(each -> new Covariance(each.distribution().moments().covariance()).singular())) {
            return filtered;
        }
        RootGaussian all = Hypothesis.merged(
                        filtered.stream().map(each -> each.weighing(0)).toList())
                .distribution();
        DMatrixRMaj root = Matrices.scaled(Math.sqrt(WIDENING), all.root());
        return filtered.stream()
                .map(each -> new Hypothesis(each.regime(), 0, new RootGaussian(all.mean(), root)))
                .toList();
    }

    private List<Hypothesis> stepBack(List<Hypothesis> filtered, Message later) {
        SwitchingTransition transition = updater.transition(later.step);
        double[] y = later.step.observation();
        List<Hypothesis> pairs = new ArrayList<>();
        for (Hypothesis from : filtered) {
            for (Hypothesis predicted : Hypothesis.branches(List.of(from), transition)) {
                Hypothesis branch = y == null ? predicted : updater.update(predicted, later.step);
                Hypothesis posterior = inRegime(later.posterior, branch.regime());
                Hypothesis prior = inRegime(later.prior, branch.regime());
                if (posterior != null && prior != null) {
                    Hypothesis both = timesRatio(branch, posterior, prior);
                    LinearMap dynamics = transition.maps().get(branch.regime());
                    LinearMap back = new KalmanUpdate(from.distribution(), dynamics).reversed();
                    pairs.add(new Hypothesis(
                            from.regime(), both.logWeight(), both.distribution().through(back)));
                }
            }
        }
        return pairs.isEmpty() ? filtered : Hypothesis.mergedByRegime(Hypothesis.normalized(pairs));
    }

    private static @Nullable Hypothesis inRegime(List<Hypothesis> hypotheses, int regime) {
        return hypotheses.stream()
                .filter(each -> each.regime() == regime)
                .findFirst()
                .orElse(null);
    }

    /** branch × posterior ÷ prior. Where that is no normal distribution, the later observations only reweigh the regime. */
    private static Hypothesis timesRatio(Hypothesis branch, Hypothesis posterior, Hypothesis prior) {
        double logWeight = branch.logWeight() + posterior.logWeight() - prior.logWeight();
        int size = branch.distribution().size();
        DMatrixRMaj identity = CommonOps_DDRM.identity(size);
        DMatrixRMaj precision = new DMatrixRMaj(size, size);
        DMatrixRMaj pull = new DMatrixRMaj(size, 1);
        double logScale = 0;
        List<Hypothesis> factors = List.of(branch, posterior, prior);
        for (int k = 0; k < factors.size(); k++) {
            double power = k < 2 ? 1 : -1;
            Covariance covariance =
                    new Covariance(factors.get(k).distribution().moments().covariance());
            if (covariance.singular()) {
                return new Hypothesis(branch.regime(), logWeight, posterior.distribution());
            }
            DMatrixRMaj inverse = covariance.divide(identity);
            DMatrixRMaj shift = Matrices.minus(
                    factors.get(k).distribution().mean(), prior.distribution().mean());
            CommonOps_DDRM.addEquals(precision, power, inverse);
            CommonOps_DDRM.addEquals(pull, power, Matrices.times(inverse, shift));
            logScale += power * (covariance.logPeak() + covariance.logKernel(shift.data));
        }
        Covariance combined = new Covariance(precision);
        if (combined.singular()) {
            return new Hypothesis(branch.regime(), logWeight, posterior.distribution());
        }
        DMatrixRMaj covariance = Matrices.sandwich(combined.divide(identity), precision);
        DMatrixRMaj shift = Matrices.times(covariance, pull);
        double logIntegral =
                combined.logPeak() + 2 * size * Normal.LOG_SQRT_2_PI + 0.5 * CommonOps_DDRM.dot(shift, pull);
        return new Hypothesis(
                branch.regime(),
                logWeight + logScale + logIntegral,
                RootGaussian.of(new Gaussian(Matrices.plus(prior.distribution().mean(), shift), covariance)));
    }

    void write(StateWriter out) {
        out.items("window " + lag, links, (link, body) -> {
            StoredSteps.write(link.step, body);
            Hypothesis.write(link.filtered, body);
        });
        out.items("window " + lag + " roots", links, (link, body) -> Hypothesis.writeRoots(link.filtered, body));
        StoredSteps.writeTicks("window " + lag, links.stream().map(Link::step), out);
    }

    void read(StateReader in) {
        int size = updater.model().components().size();
        StateReader roots = in.section("window " + lag + " roots");
        in.items("window " + lag, body -> {
            Step step = StoredSteps.read(body);
            links.addLast(new Link(step, Hypothesis.withStoredRoots(Hypothesis.read(body, size), roots)));
        });
        StoredSteps.readTicks("window " + lag, links.stream().map(Link::step), in);
    }
}
