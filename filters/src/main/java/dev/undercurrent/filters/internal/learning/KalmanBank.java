package dev.undercurrent.filters.internal.learning;

import dev.undercurrent.filters.Marginal;
import dev.undercurrent.filters.internal.estimate.EstimateFields;
import dev.undercurrent.filters.internal.estimate.Report;
import dev.undercurrent.filters.internal.filter.Filter;
import dev.undercurrent.filters.internal.filter.FilterFactory;
import dev.undercurrent.filters.internal.filter.FilterRequest;
import dev.undercurrent.filters.internal.filter.FilterType;
import dev.undercurrent.filters.internal.math.Elementary;
import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.Sums;
import dev.undercurrent.filters.internal.model.Capability;
import dev.undercurrent.filters.internal.model.Step;
import dev.undercurrent.filters.internal.state.StateReader;
import dev.undercurrent.filters.internal.state.StateWriter;
import dev.undercurrent.filters.internal.summary.NormalMixtures;
import dev.undercurrent.filters.internal.summary.PredictedValue;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.function.Predicate;
import java.util.function.Supplier;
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

    /** An innovation is clipped at this many of its standard deviations. */
    private static final double CLIP = 3;

    /** Predictions are Student's t with this many degrees of freedom when members are weighed, so that none is ruined by a spike. */
    private static final double DEGREES = 10;

    private static final double LOG_PEAK =
            Gamma.logGamma((DEGREES + 1) / 2) - Gamma.logGamma(DEGREES / 2) - 0.5 * StrictMath.log(DEGREES * Math.PI);

    /** A standard deviation is far off when it differs by this factor from the one that the latest changes imply. */
    private static final double FAR_OFF = 8;

    /** The number of ticks that a noise estimate counts for once it seems far too large. */
    private static final double SHORT_MEMORY = 5;

    /** Until the series has moved this many times, its scale is too uncertain to weigh the members by. */
    private static final int CHANGES_FOR_A_SCALE = 3;

    /** One value says nothing of its noise, which is taken to be this share of its size. */
    private static final double FIRST_NOISE_SHARE = 0.1;

    private final double[] levels = new double[MEMBERS];

    /** Each level's variance, in units of its noise variance. */
    private final double[] relativeVariances = new double[MEMBERS];

    private final double[] noiseVariances = new double[MEMBERS];

    /** How many ticks each noise variance is an average of. */
    private final double[] counts = new double[MEMBERS];

    private final double[] logWeights = new double[MEMBERS];

    /** The side on which each member's last innovation was clipped, or 0. */
    private final double[] clipped = new double[MEMBERS];

    private final Readings readings = new Readings();

    public static final FilterType TYPE = FilterType.of(KalmanBank::configure)
            .needing(model -> model.has(Capability.UNKNOWN_NOISE), "the auto-level model");

    private static FilterFactory configure(FilterRequest request) {
        request.noFixedLag();
        Supplier<Filter> bank = KalmanBank::new;
        return new FilterFactory(
                        "kalman-bank", request.options().keepsEveryStep() ? () -> new TwoWaySmoother(bank) : bank, 1200)
                .learning(List.of("processSd", "noiseSd"));
    }

    @Override
    public boolean advance(Step step, Predicate<Report> gate, Report report) {
        double[] observation = step.observation();
        double[] predicted = new double[MEMBERS];
        Arrays.setAll(predicted, m -> step.first() ? 1e12 : relativeVariances[m] + RATIOS[m] * step.elapsed());
        if (observation == null) {
            Kernels.copy(predicted, relativeVariances);
        } else {
            double y = observation[0];
            double[] logDensities = new double[MEMBERS];
            if (!step.first() && (readings.changeCount() >= CHANGES_FOR_A_SCALE || readings.roundingVariance() > 0)) {
                if (readings.changeCount() >= CHANGES_FOR_A_SCALE) {
                    score(y, predicted, logDensities, report);
                } else {
                    scoreRoughly(y, predicted, report);
                }
                if (!gate.test(report)) {
                    return false;
                }
            }
            report.clipped = true;
            if (step.first()) {
                Arrays.fill(levels, y);
            }
            boolean fewChanges = readings.changeCount() < Readings.CHANGES;
            if (readings.add(y)) {
                checkScaleAgainstChanges(fewChanges);
            }
            boolean learns = !readings.stuck();
            for (int m = 0; m < MEMBERS; m++) {
                update(m, y, predicted[m], !step.first() && readings.changeCount() > 0 && learns);
                if (learns) {
                    logWeights[m] = (1 - 0.1 / MEMORY) * logWeights[m] + logDensities[m];
                }
            }
            if (readings.changeCount() == 0) {
                double guess = y == 0 ? 1 : FIRST_NOISE_SHARE * y;
                Arrays.fill(
                        noiseVariances,
                        Math.max(
                                Readings.LEAST_VARIANCE,
                                readings.roundingVariance() > 0 ? readings.roundingVariance() : guess * guess));
            }
            Kernels.affine(logWeights, 1, -Kernels.max(logWeights), logWeights);
            Kernels.clamp(logWeights, -MAX_DEFICIT, 0);
        }
        double[] weights = weights();
        report.state = new Marginal[] {marginal(weights, m -> relativeVariances[m], report.full)};
        Map<String, Double> parameters = new LinkedHashMap<>();
        parameters.put("processSd", Math.sqrt(Sums.dot(weights, MathArrays.ebeMultiply(RATIOS, noiseVariances))));
        parameters.put("noiseSd", Math.sqrt(Sums.dot(weights, noiseVariances)));
        report.put(EstimateFields.PARAMETERS, Collections.unmodifiableMap(parameters));
        return true;
    }

    private double[] weights() {
        double[] weights = new double[MEMBERS];
        Elementary.normalize(logWeights, weights);
        return weights;
    }

    private Marginal marginal(double[] weights, IntToDoubleFunction relativeVariance, boolean interval) {
        return NormalMixtures.marginal(weights, levels, variances(relativeVariance), interval);
    }

    private double[] variances(IntToDoubleFunction relativeVariance) {
        double[] variances = new double[MEMBERS];
        Arrays.setAll(
                variances,
                m -> Math.max(
                        noiseVariances[m] * relativeVariance.applyAsDouble(m),
                        readings.lastingRoundingVariance(noiseVariances[m])));
        return variances;
    }

    private void score(double y, double[] predicted, double[] logDensities, Report report) {
        double[] weights = weights();
        double[] scores = new double[MEMBERS];
        double[] joint = new double[MEMBERS];
        for (int m = 0; m < MEMBERS; m++) {
            double variance = noiseVariances[m] * (predicted[m] + 1);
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

    /** Judges a value by Cauchy's distribution, whose tails allow for a scale that rests on a resolution or on a change or two. */
    private void scoreRoughly(double y, double[] predicted, Report report) {
        Marginal prediction = marginal(weights(), m -> predicted[m] + 1, false);
        double score = (y - prediction.mean()) / prediction.sd();
        double tail = StrictMath.atan2(1, Math.abs(score)) / Math.PI;
        report.logPredictive =
                -Elementary.log(Math.PI * prediction.sd()) - 2 * StrictMath.log(StrictMath.hypot(1, score));
        report.expect(new double[] {y});
        report.calibrate(0, score < 0 ? tail : 1 - tail, tail);
    }

    /** A member learns its noise from innovations that it has clipped by that same noise, so it would take very long to
     * leave a scale that is far off. The median size of the latest changes is a robust second estimate. It sets the
     * scale while there are few changes, and afterwards corrects a member that disagrees with it by a large factor.
     */
    private void checkScaleAgainstChanges(boolean fewChanges) {
        double changeSd = readings.changeSd();
        for (int m = 0; m < MEMBERS; m++) {
            // A change holds the noise of two readings and one step of the level.
            double implied = changeSd * changeSd / (2 + RATIOS[m]);
            boolean tooSmall = noiseVariances[m] * FAR_OFF * FAR_OFF < implied;
            boolean tooLarge = noiseVariances[m] > implied * FAR_OFF * FAR_OFF;
            if (fewChanges || tooSmall || (tooLarge && m == MEMBERS - 1)) {
                noiseVariances[m] = implied;
                // A median is about half as efficient as a mean, so it counts for half its changes.
                counts[m] = readings.changeCount() / 2.0;
            } else if (tooLarge) {
                // Any member but the quickest may lag behind a moving level, and then its large innovations are real.
                // So it keeps its estimate, and only gives the next ticks more weight.
                counts[m] = Math.min(counts[m], SHORT_MEMORY);
            }
        }
    }

    private void update(int m, double y, double predicted, boolean learnsNoise) {
        double innovation = y - levels[m];
        double sd = Math.sqrt(noiseVariances[m] * (predicted + 1));
        double used = Math.max(-CLIP * sd, Math.min(innovation, CLIP * sd));
        double side = Math.abs(innovation) > CLIP * sd ? Math.signum(innovation) : 0;
        if (side != 0 && side == clipped[m]) {
            levels[m] = y;
            relativeVariances[m] = 1;
            side = 0;
        } else {
            relativeVariances[m] = predicted / (predicted + 1);
            levels[m] += relativeVariances[m] * used;
        }
        clipped[m] = side;
        if (learnsNoise) {
            counts[m] = Math.min(counts[m] + 1, MEMORY);
            noiseVariances[m] = Math.max(
                    Math.max(Readings.LEAST_VARIANCE, readings.roundingVariance()),
                    noiseVariances[m] + (used * used / (predicted + 1) - noiseVariances[m]) / counts[m]);
        }
    }

    @Override
    public void forecast(Step step, int ahead, Report report) {
        report.forecastState =
                new Marginal[] {marginal(weights(), m -> relativeVariances[m] + ahead * RATIOS[m], true)};
        PredictedValue.forecast(
                List.of(PredictedValue.ofNormals(
                        weights(), levels, variances(m -> relativeVariances[m] + ahead * RATIOS[m] + 1))),
                report);
    }

    @Override
    public void write(StateWriter out) {
        out.doubles(new double[][] {levels, relativeVariances, noiseVariances, counts, logWeights, clipped});
        readings.write(out);
    }

    @Override
    public void read(StateReader in) {
        in.doubles(new double[][] {levels, relativeVariances, noiseVariances, counts, logWeights, clipped});
        readings.read(in);
    }

    /** The scales and the members' weights carry over, and the levels start again. */
    @Override
    public boolean inheritParameters(Filter lost) {
        if (!(lost instanceof KalmanBank other)) {
            return false;
        }
        Kernels.copy(
                new double[][] {other.noiseVariances, other.counts, other.logWeights},
                new double[][] {noiseVariances, counts, logWeights});
        readings.inherit(other.readings);
        return true;
    }
}
