package dev.undercurrent.filters.internal.model.builtin;

import dev.undercurrent.filters.internal.math.LinearMap;
import dev.undercurrent.filters.internal.math.Range;
import dev.undercurrent.filters.internal.model.Capability;
import dev.undercurrent.filters.internal.model.Model;
import dev.undercurrent.filters.internal.model.StateLayout;
import dev.undercurrent.filters.internal.model.Step;
import dev.undercurrent.filters.internal.model.linear.GaussianTransition;
import dev.undercurrent.filters.internal.model.linear.Linear;
import dev.undercurrent.filters.internal.model.linear.LinearTransition;
import dev.undercurrent.filters.internal.model.parameter.DataSummary;
import dev.undercurrent.filters.internal.model.parameter.Domain;
import dev.undercurrent.filters.internal.model.parameter.Parameter;
import dev.undercurrent.filters.internal.model.parameter.ParameterVector;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** A model whose one component reverts to a mean: x′ = mu + phi·(x − mu) + sigma·U. */
abstract class Autoregression extends Model {
    /** The component is a logarithm, and the bounds on mu and sigma keep its exponential within a double. */
    static final Parameter MU = Parameter.number("mu", Domain.real(Range.between(-200, 200), 1));

    static final Parameter PHI = phi("the state");
    static final Parameter SIGMA = Parameter.number("sigma", Domain.scale(Range.between(0, 20)));

    /** Where a fit starts phi. The noise of one step then has 1 − phi² of the stationary variance. */
    private static final double FIRST_PHI = 0.9;

    private static final double FIRST_NOISE_SHARE = 0.19;
    private static final double GREATEST_FIRST_SIGMA = 3;

    final double mu;
    final double phi;
    final double sigma;
    private final LinearTransition stationary;
    private final LinearTransition oneStep;

    Autoregression(String component, ParameterVector values) {
        super(StateLayout.of(component), 1);
        mu = values.number(MU);
        phi = values.number(PHI);
        sigma = values.number(SIGMA);
        stationary = new LinearTransition(LinearMap.scalar(0, mu, sigma / Math.sqrt(1 - phi * phi)));
        oneStep = new LinearTransition(LinearMap.scalar(phi, mu * (1 - phi), sigma));
        capabilities
                .add(Capability.STATIONARY, stationary)
                .addIf(phi >= 0, Capability.SPANS_GAPS, "a negative phi has no fractional power");
    }

    static Parameter phi(String component) {
        return Parameter.number("phi", Domain.withinUnit("for " + component + " to be stationary"));
    }

    /** Mu, phi and sigma, which start from guesses of the component's stationary mean and variance, and then any others. */
    static List<Parameter> parameters(
            String component, Parameter.Guess mean, ToDoubleFunction<DataSummary> variance, Parameter... others) {
        return Stream.concat(
                        Stream.of(
                                MU.startingFrom(mean),
                                phi(component).startingAt(FIRST_PHI),
                                SIGMA.startingAtScale(data -> Math.min(
                                        GREATEST_FIRST_SIGMA,
                                        Math.sqrt(FIRST_NOISE_SHARE * variance.applyAsDouble(data))))),
                        Stream.of(others))
                .toList();
    }

    /** Adds what it can do if its observations don't feed back into its state. */
    final void addLinearCapabilities() {
        Linear.addDynamics(capabilities, step -> step.first() ? stationary : linearTransition(step));
        capabilities.add(Capability.ONLINE_EM, timed -> AutoregressionEm.step(this, null, timed));
    }

    @Override
    public final GaussianTransition prior(Step step) {
        return stationary;
    }

    @Override
    public GaussianTransition transition(Step step) {
        return linearTransition(step);
    }

    private LinearTransition linearTransition(Step step) {
        if (step.elapsed() == 1) {
            return oneStep;
        }
        double kept = StrictMath.pow(phi, step.elapsed());
        return new LinearTransition(LinearMap.scalar(kept, mu * (1 - kept), sdOver(step.elapsed())));
    }

    /** The standard deviation of the noise that gathers over some steps. */
    final double sdOver(double steps) {
        return steps == 1 ? sigma : sigma * Math.sqrt((1 - StrictMath.pow(phi * phi, steps)) / (1 - phi * phi));
    }
}
