package dev.undercurrent.filters.internal.model.builtin;

import dev.undercurrent.filters.internal.math.Covariance;
import dev.undercurrent.filters.internal.math.LinearMap;
import dev.undercurrent.filters.internal.math.Matrices;
import dev.undercurrent.filters.internal.math.Range;
import dev.undercurrent.filters.internal.model.Capability;
import dev.undercurrent.filters.internal.model.Emission;
import dev.undercurrent.filters.internal.model.Model;
import dev.undercurrent.filters.internal.model.ModelFamily;
import dev.undercurrent.filters.internal.model.StateLayout;
import dev.undercurrent.filters.internal.model.Step;
import dev.undercurrent.filters.internal.model.emission.PolarEmission;
import dev.undercurrent.filters.internal.model.linear.Linear;
import dev.undercurrent.filters.internal.model.linear.LinearTransition;
import dev.undercurrent.filters.internal.model.parameter.DataSummary;
import dev.undercurrent.filters.internal.model.parameter.Domain;
import dev.undercurrent.filters.internal.model.parameter.Parameter;
import dev.undercurrent.filters.internal.model.parameter.ParameterVector;
import dev.undercurrent.filters.internal.model.parameter.Shape;
import java.util.function.IntFunction;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;

/**
 * A target in the plane at nearly constant velocity, seen from the origin as a range and a bearing (radians,
 * anticlockwise from the x axis). Petetin (2023), section 2.3.
 */
public final class RangeBearing extends Model {
    private static final Parameter PROCESS_SD = Parameter.number("processSd", Domain.NOT_NEGATIVE)
            .orElse(1)
            .startingAtScale(ranges -> ranges.noiseSd() / 3);
    private static final Parameter RANGE_SD =
            Parameter.number("rangeSd", Domain.POSITIVE).startingAtScale(DataSummary::noiseSd);
    private static final Parameter BEARING_SD = Parameter.number("bearingSd", Domain.scale(Range.between(1e-12, 1)))
            .startingFrom((data, others) ->
                    Matrices.column(Math.max(1e-12, Math.min(0.1, data.apply(1).noiseSd()))));
    private static final Parameter INITIAL_MEAN =
            Parameter.of("initialMean", Shape.vector(4), Domain.ANY).optional();
    private static final Parameter INITIAL_SD = Parameter.of("initialSd", Shape.vector(4), Domain.NOT_NEGATIVE)
            .optional()
            .diffuseAt(RangeBearing::wideSds);

    public static final ModelFamily FAMILY =
            ModelFamily.of(RangeBearing::new, PROCESS_SD, RANGE_SD, BEARING_SD, INITIAL_MEAN, INITIAL_SD);

    private final double intensity;
    private final PolarEmission emission;
    private final double @Nullable [] initialMean;
    private final double @Nullable [] initialSd;
    private final LinearTransition oneStep;

    private RangeBearing(ParameterVector values) {
        super(StateLayout.of("x", "y", "vx", "vy"), 2);
        intensity = values.number(PROCESS_SD) * values.number(PROCESS_SD);
        emission = new PolarEmission(values.number(RANGE_SD), values.number(BEARING_SD));
        initialMean = values.has(INITIAL_MEAN) ? values.vector(INITIAL_MEAN) : null;
        initialSd = values.has(INITIAL_SD) ? values.vector(INITIAL_SD) : null;
        oneStep = over(1);
        Linear.addDynamics(capabilities, step -> step.first() ? prior(step) : transition(step));
        capabilities.add(Capability.SPANS_GAPS).addIf(initialMean == null, Capability.CENTRED_PRIOR);
    }

    /** A prior that leaves the position to the first reading, and the velocity to the next few. */
    private static DMatrixRMaj wideSds(IntFunction<DataSummary> data, ParameterVector others) {
        double range = Math.abs(data.apply(0).mean());
        double position =
                Parameter.boundedScale(2 * Math.max(others.number(RANGE_SD), range * others.number(BEARING_SD)));
        double speed = Parameter.boundedScale(
                Math.max(data.apply(0).speedBound(), range * data.apply(1).speedBound()));
        return Matrices.row(position, position, speed, speed);
    }

    @Override
    public LinearTransition prior(Step step) {
        double[] mean = initialMean == null ? new double[4] : initialMean.clone();
        double[] y = step.observation();
        double spreadWithoutBearing = 0;
        if (y != null && (initialMean == null || step.phase() == Step.Phase.RESTART)) {
            double range = Double.isNaN(y[0]) ? 0 : y[0];
            if (Double.isNaN(y[1])) {
                spreadWithoutBearing = range;
            } else {
                mean[0] = range * StrictMath.cos(y[1]);
                mean[1] = range * StrictMath.sin(y[1]);
            }
        }
        double position = spreadWithoutBearing
                + 2 * Math.max(emission.rangeSd(), StrictMath.hypot(mean[0], mean[1]) * emission.bearingSd());
        double speed = 5 * Math.sqrt(intensity);
        double[] sds = initialSd == null ? new double[] {position, position, speed, speed} : initialSd;
        return new LinearTransition(LinearMap.constant(Matrices.column(mean), Covariance.ofSds(sds)));
    }

    /** Velocity is a Brownian motion and position its integral, which is exact over any time. */
    private LinearTransition over(double t) {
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
    public LinearTransition transition(Step step) {
        return step.elapsed() == 1 ? oneStep : over(step.elapsed());
    }

    @Override
    public Emission emission(Step step) {
        return emission;
    }
}
