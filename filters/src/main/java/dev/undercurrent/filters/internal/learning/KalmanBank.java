package dev.undercurrent.filters.internal.learning;

import dev.undercurrent.filters.Marginal;
import dev.undercurrent.filters.internal.filter.Filter;
import dev.undercurrent.filters.internal.filter.Method;
import dev.undercurrent.filters.internal.filter.Recipe;
import dev.undercurrent.filters.internal.filter.Report;
import dev.undercurrent.filters.internal.math.Elementary;
import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.Sums;
import dev.undercurrent.filters.internal.model.AutoLevel;
import dev.undercurrent.filters.internal.model.Step;
import dev.undercurrent.filters.internal.state.StateReader;
import dev.undercurrent.filters.internal.state.StateWriter;
import dev.undercurrent.filters.internal.switching.NormalMixtures;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Objects;
import java.util.function.IntToDoubleFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.hipparchus.special.Gamma;
import org.hipparchus.util.MathArrays;

/**
 * Follows a level with no parameters given, at any scale. Each member of a bank is a Kalman filter for one ratio of
 * process to noise variance, and learns the scale from its own innovations; members are averaged by how well they have
 * lately predicted. A lone wild value is clipped, and a second on the same side is taken as a jump.
 */
public final class KalmanBank implements Filter {
    /** Ratios from 1e-5 to 1e2, half a decade apart. */
    private static final double[] RATIOS = IntStream.rangeClosed(-10, 4)
            .mapToDouble(half -> StrictMath.pow(10, half / 2.0))
            .toArray();

    private static final int MEMBERS = RATIOS.length;

    /** The scale rests on about this many ticks, and the members' weights on ten times as many. */
    private static final double MEMORY = 500;

    /** No member's log-weight falls further behind, so that one which a change of the series favours soon takes over. */
    private static final double MAX_DEFICIT = 15;

    private static final double CLIP = 3;

    /** Predictions are Student's t with this many degrees of freedom when members are weighed, so that none is ruined by a spike. */
    private static final double DEGREES = 10;

    private static final double LOG_PEAK =
            Gamma.logGamma((DEGREES + 1) / 2) - Gamma.logGamma(DEGREES / 2) - 0.5 * StrictMath.log(DEGREES * Math.PI);

    /** The latest changes that were not zero, whose median sets the scale at first and corrects one that is far off. */
    private static final int CHANGES = 15;

    private static final double FAR_OFF = 8;

    private final double[] levels = new double[MEMBERS];

    /** Each level's variance, in units of its noise variance. */
    private final double[] doubts = new double[MEMBERS];

    private final double[] noises = new double[MEMBERS];
    private final double[] counts = new double[MEMBERS];
    private final double[] logWeights = new double[MEMBERS];

    /** The side on which each member's last innovation was clipped, or 0. */
    private final double[] clipped = new double[MEMBERS];

    private double[] changes = {};
    private double last = Double.NaN;

    public static Method method(Recipe recipe) {
        if (!(recipe.model() instanceof AutoLevel)) {
            throw recipe.impossible("the auto-level model");
        }
        recipe.noSmoothing();
        return new Method("kalman-bank", KalmanBank::new, 1200).learning(List.of("processSd", "noiseSd"));
    }

    @Override
    public boolean advance(Step step, Predicate<Report> gate, Report report) {
        double[] observation = step.observation();
        double[] predicted = new double[MEMBERS];
        Arrays.setAll(predicted, m -> step.first() ? 1e12 : doubts[m] + RATIOS[m] * step.elapsed());
        if (observation == null) {
            Kernels.copy(predicted, doubts);
        } else {
            double y = observation[0];
            double[] logDensities = new double[MEMBERS];
            // Until the series has moved a few times there is no scale to judge a value by.
            if (changes.length >= 3) {
                judge(y, predicted, logDensities, report);
                if (!gate.test(report)) {
                    return false;
                }
            }
            if (step.first()) {
                Arrays.fill(levels, y);
            }
            anchorScale(y);
            for (int m = 0; m < MEMBERS; m++) {
                update(m, y, predicted[m]);
                logWeights[m] = (1 - 0.1 / MEMORY) * logWeights[m] + logDensities[m];
            }
            Kernels.affine(logWeights, 1, -Kernels.max(logWeights), logWeights);
            Kernels.clamp(logWeights, -MAX_DEFICIT, 0);
        }
        double[] weights = weights();
        report.state = new Marginal[] {marginal(weights, m -> doubts[m], report.full)};
        report.parameters = new LinkedHashMap<>();
        report.parameters.put("processSd", Math.sqrt(Sums.dot(weights, MathArrays.ebeMultiply(RATIOS, noises))));
        report.parameters.put("noiseSd", Math.sqrt(Sums.dot(weights, noises)));
        return true;
    }

    private double[] weights() {
        double[] weights = new double[MEMBERS];
        Elementary.normalize(logWeights, weights);
        return weights;
    }

    private Marginal marginal(double[] weights, IntToDoubleFunction relativeVariance, boolean interval) {
        double[] variances = new double[MEMBERS];
        Arrays.setAll(variances, m -> noises[m] * relativeVariance.applyAsDouble(m));
        return NormalMixtures.marginal(weights, levels, variances, interval);
    }

    private void judge(double y, double[] predicted, double[] logDensities, Report report) {
        double[] weights = weights();
        double[] scores = new double[MEMBERS];
        double[] joint = new double[MEMBERS];
        for (int m = 0; m < MEMBERS; m++) {
            double variance = noises[m] * (predicted[m] + 1);
            scores[m] = (y - levels[m]) / Math.sqrt(variance);
            logDensities[m] = LOG_PEAK
                    - 0.5 * Elementary.log(variance)
                    - (DEGREES + 1) / 2 * Elementary.log(1 + Math.min(scores[m] * scores[m], 1e300) / DEGREES);
            joint[m] = Elementary.log(weights[m]) + logDensities[m];
        }
        report.logPredictive = Elementary.normalize(joint, joint);
        report.expect(new double[] {y});
        NormalMixtures.calibrate(weights, scores, 0, report);
    }

    private void anchorScale(double y) {
        double change = Math.abs(y - last);
        last = y;
        if (!(change > 0)) {
            return;
        }
        boolean young = changes.length < CHANGES;
        changes = Arrays.copyOfRange(changes, young ? 0 : 1, changes.length + 1);
        changes[changes.length - 1] = change;
        double[] sorted = changes.clone();
        Arrays.sort(sorted);
        // Half of all normal values lie within 0.6745 standard deviations, and a change has variance noise × (2 +
        // ratio).
        double changeSd = Math.max(1e-100, sorted[(sorted.length - 1) / 2] / 0.6745);
        for (int m = 0; m < MEMBERS; m++) {
            double noise = changeSd * changeSd / (2 + RATIOS[m]);
            if (young
                    || noises[m] * FAR_OFF * FAR_OFF < noise
                    || (noises[m] > noise * FAR_OFF * FAR_OFF && m == MEMBERS - 1)) {
                noises[m] = noise;
                counts[m] = changes.length / 2.0;
            } else if (noises[m] > noise * FAR_OFF * FAR_OFF) {
                // A slow member's innovations are rightly far larger than the changes, so it is only made to forget.
                counts[m] = Math.min(counts[m], 5);
            }
        }
    }

    private void update(int m, double y, double predicted) {
        double innovation = y - levels[m];
        double sd = Math.sqrt(noises[m] * (predicted + 1));
        double used = Math.max(-CLIP * sd, Math.min(innovation, CLIP * sd));
        double side = Math.abs(innovation) > CLIP * sd ? Math.signum(innovation) : 0;
        if (side != 0 && side == clipped[m]) {
            levels[m] = y;
            doubts[m] = 1;
            side = 0;
        } else {
            doubts[m] = predicted / (predicted + 1);
            levels[m] += doubts[m] * used;
        }
        clipped[m] = side;
        if (sd > 0) {
            counts[m] = Math.min(counts[m] + 1, MEMORY);
            noises[m] = Math.max(1e-200, noises[m] + (used * used / (predicted + 1) - noises[m]) / counts[m]);
        }
    }

    @Override
    public void forecast(Step step, int ahead, Report report) {
        report.forecastState = new Marginal[] {marginal(weights(), m -> doubts[m] + ahead * RATIOS[m], true)};
        report.forecastObserved = new Marginal[] {marginal(weights(), m -> doubts[m] + ahead * RATIOS[m] + 1, true)};
    }

    @Override
    public void write(StateWriter out) {
        out.doubles(new double[][] {levels, doubts, noises, counts, logWeights, clipped});
        out.vector(changes);
        out.real(last);
    }

    @Override
    public void read(StateReader in) {
        in.doubles(new double[][] {levels, doubts, noises, counts, logWeights, clipped});
        changes = Objects.requireNonNullElse(in.vector(), changes);
        last = in.real();
    }
}
