package dev.undercurrent.filters.internal.model.builtin;

import dev.undercurrent.filters.internal.math.Matrices;
import dev.undercurrent.filters.internal.model.Capability;
import dev.undercurrent.filters.internal.model.Emission;
import dev.undercurrent.filters.internal.model.ModelFamily;
import dev.undercurrent.filters.internal.model.Step;
import dev.undercurrent.filters.internal.model.Support;
import dev.undercurrent.filters.internal.model.emission.PoissonEmission;
import dev.undercurrent.filters.internal.model.parameter.DataSummary;
import dev.undercurrent.filters.internal.model.parameter.ParameterVector;
import dev.undercurrent.filters.internal.model.proposal.LaplaceGuide;
import java.util.List;

/** Counts with a mean-reverting log-rate: y ~ Poisson(eˣ). */
public final class PoissonCounts extends Autoregression {
    private static final PoissonEmission EMISSION = new PoissonEmission();
    private static final Support COUNTS = PoissonEmission.counts("poisson-counts");

    private static final String COMPONENT = "logRate";

    public static final ModelFamily FAMILY = new ModelFamily(
            parameters(
                    COMPONENT,
                    (data, others) -> Matrices.column(
                            StrictMath.log(typical(data.apply(0))) - logRateVariance(data.apply(0)) / 2),
                    PoissonCounts::logRateVariance),
            PoissonCounts::new);

    private PoissonCounts(ParameterVector values) {
        super(COMPONENT, values);
        addLinearCapabilities();
        capabilities.add(Capability.SUPPORT, List.of(COUNTS)).add(Capability.GUIDE, new LaplaceGuide(step -> EMISSION));
    }

    private static double typical(DataSummary data) {
        return Math.max(data.mean(), 0.1);
    }

    /** The variance of a count is its mean plus the variance of its rate, which is taken to be log-normal. */
    private static double logRateVariance(DataSummary data) {
        double mean = typical(data);
        return StrictMath.log1p(Math.max(data.variance() - mean, 0.1 * mean) / (mean * mean));
    }

    @Override
    public Emission emission(Step step) {
        return EMISSION;
    }
}
