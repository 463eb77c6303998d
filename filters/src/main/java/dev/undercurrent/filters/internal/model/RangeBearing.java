package dev.undercurrent.filters.internal.model;

import dev.undercurrent.filters.internal.math.Covariance;
import dev.undercurrent.filters.internal.math.LinearMap;
import dev.undercurrent.filters.internal.math.Matrices;
import dev.undercurrent.filters.internal.settings.Range;
import dev.undercurrent.filters.internal.settings.Settings;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;

/**
 * A target in the plane at nearly constant velocity, seen from the origin as a range and a bearing (radians,
 * anticlockwise from the x axis). Petetin (2023), section 2.3.
 */
final class RangeBearing implements Model {
    private final double intensity;
    private final PolarEmission emission;
    private final double @Nullable [] initialMean;
    private final double @Nullable [] initialSd;
    private final Transition oneStep;

    RangeBearing(Settings settings) {
        double processSd = settings.number("processSd", Range.NOT_NEGATIVE, 1);
        intensity = processSd * processSd;
        emission = new PolarEmission(
                settings.number("rangeSd", Range.POSITIVE), settings.number("bearingSd", Range.between(1e-12, 1)));
        initialMean = settings.has("initialMean") ? settings.vector("initialMean", 4, Range.ANY) : null;
        initialSd = settings.has("initialSd") ? settings.vector("initialSd", 4, Range.NOT_NEGATIVE) : null;
        oneStep = over(1);
    }

    @Override
    public List<String> components() {
        return List.of("x", "y", "vx", "vy");
    }

    @Override
    public boolean waitsForObservation() {
        return initialMean == null;
    }

    @Override
    public Transition prior(Step step) {
        double[] mean = initialMean == null ? new double[4] : initialMean.clone();
        double[] y = step.observation();
        double doubt = 0;
        if (y != null && (initialMean == null || step.phase() == Step.Phase.RESTART)) {
            double range = Double.isNaN(y[0]) ? 0 : y[0];
            if (Double.isNaN(y[1])) {
                doubt = range;
            } else {
                mean[0] = range * StrictMath.cos(y[1]);
                mean[1] = range * StrictMath.sin(y[1]);
            }
        }
        double position =
                doubt + 2 * Math.max(emission.rangeSd(), StrictMath.hypot(mean[0], mean[1]) * emission.bearingSd());
        double speed = 5 * Math.sqrt(intensity);
        double[] sds = initialSd == null ? new double[] {position, position, speed, speed} : initialSd;
        return new LinearTransition(LinearMap.constant(Matrices.column(mean), Covariance.ofSds(sds)));
    }

    /** Velocity is a Brownian motion and position its integral, which is exact over any time. */
    private Transition over(double t) {
        DMatrixRMaj plane = CommonOps_DDRM.identity(2);
        DMatrixRMaj motion = new DMatrixRMaj(new double[][] {{1, t}, {0, 1}});
        DMatrixRMaj noise = new DMatrixRMaj(new double[][] {{t * t * t / 3, t * t / 2}, {t * t / 2, t}});
        CommonOps_DDRM.scale(intensity, noise);
        return new LinearTransition(new LinearMap(
                CommonOps_DDRM.kron(motion, plane, null),
                new DMatrixRMaj(4, 1),
                new Covariance(CommonOps_DDRM.kron(noise, plane, null))));
    }

    @Override
    public Transition transition(Step step) {
        return step.elapsed() == 1 ? oneStep : over(step.elapsed());
    }

    @Override
    public Emission emission() {
        return emission;
    }

    @Override
    public Optional<String> whyNoGaps() {
        return Optional.empty();
    }

    static List<Parameter> parameters(Settings settings, IntFunction<DataSummary> data) {
        double rangeSd = Math.sqrt(data.apply(0).noiseVariance());
        return List.of(
                Parameter.positive("processSd", rangeSd / 3),
                Parameter.positive("rangeSd", rangeSd),
                Parameter.positive(
                        "bearingSd", Math.min(0.1, Math.sqrt(data.apply(1).noiseVariance()))));
    }
}
