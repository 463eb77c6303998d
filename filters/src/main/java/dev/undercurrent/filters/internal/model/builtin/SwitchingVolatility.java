package dev.undercurrent.filters.internal.model.builtin;

import dev.undercurrent.filters.internal.math.LinearMap;
import dev.undercurrent.filters.internal.math.MarkovChain;
import dev.undercurrent.filters.internal.math.Matrices;
import dev.undercurrent.filters.internal.model.Capability;
import dev.undercurrent.filters.internal.model.Emission;
import dev.undercurrent.filters.internal.model.ModelFamily;
import dev.undercurrent.filters.internal.model.Step;
import dev.undercurrent.filters.internal.model.display.Display;
import dev.undercurrent.filters.internal.model.emission.Noise;
import dev.undercurrent.filters.internal.model.emission.VolatilityEmission;
import dev.undercurrent.filters.internal.model.parameter.Domain;
import dev.undercurrent.filters.internal.model.parameter.Parameter;
import dev.undercurrent.filters.internal.model.parameter.ParameterVector;
import dev.undercurrent.filters.internal.model.parameter.Shape;
import java.util.Arrays;
import java.util.List;

/**
 * Volatility whose mean follows a hidden Markov chain r: x′ = mu[r′] + phi·(x − mu[r′]) + sigma·U. Gorynin (2017),
 * equation 2.58, with each regime's long-run mean in place of its intercept.
 */
public final class SwitchingVolatility extends SwitchingModel {
    private static final String COMPONENT = "logVariance";

    /** A fit starts with a calm and a wild regime, on either side of the data's typical log-variance. */
    private static final Parameter MU = Parameter.of("mu", Shape.ANY_VECTOR, Autoregression.MU.domain())
            .startingFrom((data, others) -> {
                double centre = data.apply(0).logMeanSquare() - 0.5;
                return Matrices.row(centre - 1, centre + 1);
            });

    private static final Parameter PHI = Autoregression.phi(COMPONENT).startingAt(0.6);
    private static final Parameter SIGMA = Autoregression.SIGMA.startingAt(0.3);
    private static final Parameter TRANSITION = Parameter.of(
                    "transition", Shape.square(values -> values.vector(MU).length), Domain.MARKOV_MATRIX)
            .startingAt(new double[] {0.95, 0.05}, new double[] {0.05, 0.95});

    public static final ModelFamily FAMILY = ModelFamily.of(
            SwitchingVolatility::new,
            MU,
            PHI,
            SIGMA,
            TRANSITION,
            VolatilityEmission.BETA,
            Noise.DEGREES,
            VolatilityEmission.STEPS_PER_YEAR);

    private final VolatilityEmission emission;

    private SwitchingVolatility(ParameterVector values) {
        this(values, values.vector(MU), values.number(PHI), values.number(SIGMA));
    }

    private SwitchingVolatility(ParameterVector values, double[] mu, double phi, double sigma) {
        super(
                List.of(COMPONENT),
                1,
                new MarkovChain(values.matrix(TRANSITION)),
                maps(mu, 0, sigma / Math.sqrt(1 - phi * phi)),
                maps(mu, phi, sigma));
        emission = VolatilityEmission.from(values);
        capabilities
                .add(Capability.STATIONARY, prior(new Step()))
                .add(Capability.STATISTICS, List.of(emission.integratedVariance(COMPONENT, false)))
                .addOptional(Display.OF_MODEL, emission.yearly(values));
    }

    private static List<LinearMap> maps(double[] mu, double phi, double sigma) {
        return Arrays.stream(mu)
                .mapToObj(mean -> LinearMap.scalar(phi, (1 - phi) * mean, sigma))
                .toList();
    }

    @Override
    public Emission emission(Step step) {
        return emission;
    }
}
