package dev.undercurrent.filters.internal.model.builtin;

import dev.undercurrent.filters.internal.math.Covariance;
import dev.undercurrent.filters.internal.math.LinearMap;
import dev.undercurrent.filters.internal.model.Capability;
import dev.undercurrent.filters.internal.model.Step;
import dev.undercurrent.filters.internal.model.linear.LinearTransition;
import java.time.ZoneId;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** Several levels in noise, with no scale or relation given. It is simulated as levels that share most of each step, in noise of their own. */
public final class AutoJoint extends LinearModel {
    /** The work of a step grows with the square of this. */
    public static final int MAX_VALUES = 64;

    private static final double SHARED_STEP_VARIANCE = 0.1;
    private static final double OWN_STEP_VARIANCE = 1e-6;

    /** {@code halfLife} is that of the covariance which estimates report, in ticks, if they report one. */
    public AutoJoint(List<String> names, ZoneId zone, OptionalInt halfLife) {
        super(names, identity(names.size(), 100, 0), true, identity(names.size(), 1, 0), Optional.empty());
        capabilities
                .add(Capability.SPANS_GAPS)
                .add(Capability.UNKNOWN_NOISE, zone)
                .add(Capability.UNKNOWN_RELATIONS, halfLife)
                .add(Capability.USUAL_FILTER, "joint-bank")
                .add(Capability.ONE_FILTER, "given parameters");
    }

    /** Leaves each value as it is, and adds noise of which one part is its own and another is shared by all. */
    private static LinearMap identity(int size, double ownVariance, double sharedVariance) {
        DMatrixRMaj noise = new DMatrixRMaj(size, size);
        noise.fill(sharedVariance);
        CommonOps_DDRM.addEquals(noise, ownVariance, CommonOps_DDRM.identity(size));
        return new LinearMap(CommonOps_DDRM.identity(size), new DMatrixRMaj(size, 1), new Covariance(noise));
    }

    @Override
    public LinearTransition transition(Step step) {
        return new LinearTransition(
                identity(columns(), OWN_STEP_VARIANCE * step.elapsed(), SHARED_STEP_VARIANCE * step.elapsed()));
    }
}
