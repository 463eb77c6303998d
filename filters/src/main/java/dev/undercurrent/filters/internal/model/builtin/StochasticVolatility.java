package dev.undercurrent.filters.internal.model.builtin;

import dev.undercurrent.filters.internal.math.Covariance;
import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.Matrices;
import dev.undercurrent.filters.internal.model.Capability;
import dev.undercurrent.filters.internal.model.Emission;
import dev.undercurrent.filters.internal.model.ModelFamily;
import dev.undercurrent.filters.internal.model.Step;
import dev.undercurrent.filters.internal.model.display.Display;
import dev.undercurrent.filters.internal.model.emission.LopsidedReturn;
import dev.undercurrent.filters.internal.model.emission.Noise;
import dev.undercurrent.filters.internal.model.emission.ReturnEmission;
import dev.undercurrent.filters.internal.model.emission.VolatilityEmission;
import dev.undercurrent.filters.internal.model.linear.GaussianTransition;
import dev.undercurrent.filters.internal.model.linear.Linear;
import dev.undercurrent.filters.internal.model.parameter.Domain;
import dev.undercurrent.filters.internal.model.parameter.Parameter;
import dev.undercurrent.filters.internal.model.parameter.ParameterException;
import dev.undercurrent.filters.internal.model.parameter.ParameterVector;
import dev.undercurrent.filters.internal.model.proposal.LaplaceGuide;
import java.util.List;
import java.util.Objects;
import java.util.function.BiConsumer;

/**
 * Returns with a mean-reverting log-variance and leverage: y = drift + beta·e^(x/2)·V and
 * x′ = mu + phi·(x − mu) + sigma·(rho·V + √(1 − rho²)·U).
 */
public final class StochasticVolatility extends Autoregression {
    /** A particle that needs a larger V to explain a return has missed it, and would be thrown out of all range. */
    private static final double MAX_SHOCK = 12;

    private static final String COMPONENT = "logVariance";

    /** Where a fit starts the variance of x. The mean of eˣ exceeds that of x by half of it, on the log scale. */
    private static final double FIRST_VARIANCE = 0.5;

    /** Where a fit starts leverage: falling prices usually raise volatility. */
    private static final double FIRST_RHO = -0.3;

    static final Parameter RHO = Parameter.number("rho", Domain.withinUnit("to be a correlation"))
            .orElse(0)
            .startingAt(FIRST_RHO)
            .fitted(Parameter.Fitting.IF_SUPPORTED);

    /** Where a fit starts the skew: the largest falls are usually larger than the largest rises. */
    private static final double FIRST_SKEW = -0.1;

    // Neither has a default, which would become part of the identity of every rule that leaves it out.
    private static final Parameter SKEW = Parameter.number("skew", Domain.withinUnit("for both tails to have a width"))
            .optional()
            .startingAt(FIRST_SKEW)
            .fitted(Parameter.Fitting.IF_SUPPORTED);
    private static final Parameter DRIFT =
            Parameter.number("drift", Domain.LOCATION).optional().fittedIfGiven();

    private static final List<Parameter> PARAMETERS = parameters(
            COMPONENT,
            (data, others) -> Matrices.column(data.apply(0).logMeanSquare()
                    - 2 * StrictMath.log(others.number(VolatilityEmission.BETA))
                    - FIRST_VARIANCE / 2),
            data -> FIRST_VARIANCE,
            RHO,
            VolatilityEmission.BETA,
            Noise.DEGREES,
            VolatilityEmission.STEPS_PER_YEAR,
            SKEW,
            DRIFT);

    private final double rho;
    private final ReturnEmission emission;
    private final Leverage oneStep;

    /** With {@code scalesByGap}, a return's variance is that of one step times the gap. */
    public static ModelFamily family(boolean scalesByGap) {
        return new ModelFamily(PARAMETERS, values -> new StochasticVolatility(values, scalesByGap));
    }

    private StochasticVolatility(ParameterVector values, boolean scalesByGap) {
        super(COMPONENT, values);
        rho = values.number(RHO);
        VolatilityEmission symmetric = VolatilityEmission.from(values);
        emission = withDriftAndSkew(symmetric, values, scalesByGap);
        oneStep = leverage(1);
        if (rho == 0) {
            addLinearCapabilities();
        } else {
            capabilities
                    .add(Capability.READS_LAST_OBSERVATION)
                    .add(
                            Capability.FEEDBACK,
                            (returns, step) -> leveraged(step, (states, out) -> shocks(states, returns[0], out)))
                    .add(Linear.NORMAL_DYNAMICS, step -> step.first() ? prior(step) : transition(step))
                    .add(
                            Capability.ONLINE_EM,
                            timed -> AutoregressionEm.step(
                                    this, (previous, x, step, out) -> shocks(previous, step, out), timed));
        }
        capabilities
                .add(Capability.GUIDE, new LaplaceGuide(step -> emission))
                .add(Capability.STATISTICS, List.of(symmetric.integratedVariance(COMPONENT, scalesByGap)))
                .addIf(scalesByGap, Capability.SCALED_BY_GAP)
                .addOptional(Display.OF_MODEL, symmetric.yearly(values));
    }

    private static ReturnEmission withDriftAndSkew(
            VolatilityEmission symmetric, ParameterVector values, boolean scalesByGap) {
        double drift = values.optionalNumber(DRIFT).orElse(0);
        double skew = values.optionalNumber(SKEW).orElse(0);
        if (drift != 0 && scalesByGap) {
            throw new ParameterException(
                    DRIFT.name(),
                    "cannot be used with scaleByGap, which takes a return to grow with the root of its gap");
        }
        if (skew != 0 && values.optionalNumber(Noise.DEGREES).stream().anyMatch(degrees -> degrees <= 2)) {
            throw new ParameterException(
                    SKEW.name(), "needs degreesOfFreedom above 2, for the noise to have a variance");
        }
        return drift == 0 && skew == 0 ? symmetric : new LopsidedReturn(symmetric, drift, skew);
    }

    @Override
    public Emission emission(Step step) {
        return emission;
    }

    @Override
    public GaussianTransition transition(Step step) {
        if (rho == 0 || step.previous() == null) {
            return super.transition(step);
        }
        return leveraged(step, (states, out) -> shocks(states, step, out));
    }

    /** {@code shocks} gives the last return's V for some states. */
    private GaussianTransition leveraged(Step step, BiConsumer<double[][], double[]> shocks) {
        Leverage leverage = step.elapsed() == 1 ? oneStep : leverage(step.elapsed());
        return new GaussianTransition(leverage.rest) {
            @Override
            public void condition(double[][] from, double[][] conditionals) {
                shocks.accept(from, conditionals[0]);
                Kernels.affine(conditionals[0], leverage.onShock, mu * (1 - leverage.onState), conditionals[0]);
                Kernels.addScaled(from[0], leverage.onState, conditionals[0]);
            }
        };
    }

    /** The regression of the next state on the last one and on the last return's V, and the noise that is left. */
    private record Leverage(double onState, double onShock, Covariance rest) {}

    /** V is correlated with the first step's noise alone, whose effect then decays like any other. */
    private Leverage leverage(double steps) {
        double sd = sdOver(steps);
        double onShock = rho * (steps < 1 ? sd : sigma * StrictMath.pow(phi, steps - 1));
        return new Leverage(
                StrictMath.pow(phi, steps), onShock, Covariance.ofSds(Math.sqrt(sd * sd - onShock * onShock)));
    }

    /** With Student-t or skewed noise, V's normal score stands in for V, which keeps the stationary distribution normal. */
    private void shocks(double[][] states, Step step, double[] out) {
        emission.normalScores(states, 0, Objects.requireNonNull(step.previous())[0], out);
        Kernels.clamp(out, -MAX_SHOCK, MAX_SHOCK);
    }

    private void shocks(double[][] states, double[] returns, double[] out) {
        emission.pairedScores(states[0], returns, out);
        Kernels.clamp(out, -MAX_SHOCK, MAX_SHOCK);
    }
}
