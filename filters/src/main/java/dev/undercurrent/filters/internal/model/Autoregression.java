package dev.undercurrent.filters.internal.model;

import dev.undercurrent.filters.internal.math.LinearMap;
import dev.undercurrent.filters.internal.settings.Range;
import dev.undercurrent.filters.internal.settings.Settings;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** A model whose one component reverts to a mean: x′ = mu + phi·(x − mu) + sigma·U. */
abstract class Autoregression implements Model {
    final double mu;
    final double phi;
    final double sigma;

    private final List<String> components;
    private final Transition stationary;
    private final Transition oneStep;

    Autoregression(String component, Settings settings) {
        components = List.of(component);
        // The component is a logarithm, and these bounds keep its exponential within a double.
        mu = settings.number("mu", Range.between(-200, 200));
        phi = settings.number("phi", Range.withinUnit("for " + component + " to be stationary"));
        sigma = settings.number("sigma", Range.between(0, 20));
        stationary = new LinearTransition(LinearMap.scalar(0, mu, sigma / Math.sqrt(1 - phi * phi)));
        oneStep = new LinearTransition(LinearMap.scalar(phi, mu * (1 - phi), sigma));
    }

    @Override
    public final List<String> components() {
        return components;
    }

    @Override
    public final Transition prior(Step step) {
        return stationary;
    }

    @Override
    public Transition transition(Step step) {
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

    @Override
    public final Optional<String> whyNoGaps() {
        return phi < 0 ? Optional.of("a negative phi has no fractional power") : Optional.empty();
    }

    @Override
    public final Optional<Transition> stationaryLaw() {
        return Optional.of(stationary);
    }

    @Override
    public Optional<EmStep> learning(boolean timed) {
        return Optional.of(AutoregressionEm.step(null, timed));
    }

    /** The three parameters, starting from this mean and stationary variance, and then any others. */
    static List<Parameter> parameters(double mean, double variance, Parameter... others) {
        return Stream.concat(
                        Stream.of(
                                new Parameter("mu", Domain.real(1), mean),
                                new Parameter("phi", Domain.CORRELATION, 0.9),
                                Parameter.positive("sigma", Math.min(3, Math.sqrt(0.19 * variance)))),
                        Stream.of(others))
                .toList();
    }
}
