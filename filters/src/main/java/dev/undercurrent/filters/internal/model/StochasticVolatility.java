package dev.undercurrent.filters.internal.model;

import dev.undercurrent.filters.internal.math.Covariance;
import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.settings.Range;
import dev.undercurrent.filters.internal.settings.Settings;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntFunction;

/**
 * Returns with a mean-reverting log-variance and leverage: y = beta·e^(x/2)·V and
 * x′ = mu + phi·(x − mu) + sigma·(rho·V + √(1 − rho²)·U).
 */
final class StochasticVolatility extends Autoregression {
    /** A particle that needs a larger V to explain a return has missed it, and would be thrown out of all range. */
    private static final double MAX_SHOCK = 12;

    private final double rho;
    private final VolatilityEmission emission;
    private final Transition leveragedStep;
    private final Optional<Guide> guide;

    StochasticVolatility(Settings settings) {
        super("logVariance", settings);
        rho = settings.number("rho", Range.withinUnit("to be a correlation"), 0);
        emission = new VolatilityEmission(settings.number("beta", Range.POSITIVE, 1), Noise.from(settings));
        leveragedStep = leveraged(1);
        guide = Optional.of(new LaplaceGuide(emission));
    }

    @Override
    public Emission emission() {
        return emission;
    }

    @Override
    public Transition transition(Step step) {
        if (rho == 0 || step.previous() == null) {
            return super.transition(step);
        }
        return step.elapsed() == 1 ? leveragedStep : leveraged(step.elapsed());
    }

    /** V is correlated with the first step's noise alone, whose effect then decays like any other. */
    private Transition leveraged(double steps) {
        double kept = StrictMath.pow(phi, steps);
        double sd = sdOver(steps);
        double leverage = rho * (steps < 1 ? sd : sigma * StrictMath.pow(phi, steps - 1));
        return new GaussianTransition(Covariance.ofSds(Math.sqrt(sd * sd - leverage * leverage))) {
            @Override
            public void condition(double[][] from, Step step, double[][] law) {
                shocks(from, step, law[0]);
                Kernels.affine(law[0], leverage, mu * (1 - kept), law[0]);
                Kernels.addScaled(from[0], kept, law[0]);
            }
        };
    }

    @Override
    public Optional<Guide> guide() {
        return guide;
    }

    @Override
    public List<Functional> statistics() {
        return List.of(emission.integratedVariance(components().get(0)));
    }

    @Override
    public Optional<EmStep> learning(boolean timed) {
        return rho == 0
                ? super.learning(timed)
                : Optional.of(AutoregressionEm.step((previous, x, step, out) -> shocks(previous, step, out), timed));
    }

    /** With Student-t noise, V's normal score stands in for V, which keeps the stationary law normal. */
    private void shocks(double[][] states, Step step, double[] out) {
        emission.normalScores(states, 0, Objects.requireNonNull(step.previous())[0], out);
        Kernels.clamp(out, -MAX_SHOCK, MAX_SHOCK);
    }

    static List<Parameter> parameters(Settings settings, IntFunction<DataSummary> data) {
        double mean =
                data.apply(0).logMeanSquare() - 2 * StrictMath.log(settings.number("beta", Range.POSITIVE, 1)) - 0.25;
        return parameters(mean, 0.5, Parameter.ifGiven("rho", Domain.CORRELATION), Noise.DEGREES);
    }
}
