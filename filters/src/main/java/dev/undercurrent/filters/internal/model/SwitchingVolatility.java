package dev.undercurrent.filters.internal.model;

import dev.undercurrent.filters.internal.math.LinearMap;
import dev.undercurrent.filters.internal.settings.Range;
import dev.undercurrent.filters.internal.settings.Settings;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;

/**
 * Volatility whose mean follows a hidden Markov chain r: x′ = mu[r′] + phi·(x − mu[r′]) + sigma·U. Gorynin (2017),
 * equation 2.58, with each regime's long-run mean in place of its intercept.
 */
final class SwitchingVolatility implements Model {
    private final double[] mu;
    private final VolatilityEmission emission;
    private final Transition prior;
    private final Transition transition;

    SwitchingVolatility(Settings settings) {
        mu = settings.vector("mu", 0, Range.between(-200, 200));
        double phi = settings.number("phi", Range.withinUnit("for logVariance to be stationary"));
        double sigma = settings.number("sigma", Range.between(0, 20));
        MarkovChain chain = MarkovChain.from(settings, "transition", mu.length);
        emission = new VolatilityEmission(settings.number("beta", Range.POSITIVE, 1), Noise.from(settings));
        prior = switching(chain.settled(), 0, sigma / Math.sqrt(1 - phi * phi));
        transition = switching(chain, phi, sigma);
    }

    @Override
    public List<String> components() {
        return List.of("logVariance");
    }

    @Override
    public int regimes() {
        return mu.length;
    }

    @Override
    public Transition prior(Step step) {
        return prior;
    }

    @Override
    public Transition transition(Step step) {
        return transition;
    }

    @Override
    public Emission emission() {
        return emission;
    }

    @Override
    public Optional<Transition> stationaryLaw() {
        return Optional.of(prior);
    }

    @Override
    public List<Functional> statistics() {
        return List.of(emission.integratedVariance(components().get(0)));
    }

    private Transition switching(MarkovChain chain, double phi, double sigma) {
        return new SwitchingTransition(
                chain,
                Arrays.stream(mu)
                        .mapToObj(mean -> LinearMap.scalar(phi, (1 - phi) * mean, sigma))
                        .toList());
    }

    static List<Parameter> parameters(Settings settings, IntFunction<DataSummary> data) {
        double centre = data.apply(0).logMeanSquare() - 0.5;
        return List.of(
                new Parameter("mu", Domain.real(1), List.of(centre - 1, centre + 1)),
                new Parameter("phi", Domain.CORRELATION, 0.6),
                Parameter.positive("sigma", 0.3),
                new Parameter("transition", Domain.STOCHASTIC, List.of(List.of(0.95, 0.05), List.of(0.05, 0.95))),
                Noise.DEGREES);
    }
}
