package dev.undercurrent.filters.internal.model;

import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.settings.Range;
import dev.undercurrent.filters.internal.settings.Settings;
import java.util.List;
import java.util.Optional;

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
        prior = new Switch(chain.settled(), 0, sigma / Math.sqrt(1 - phi * phi));
        transition = new Switch(chain, phi, sigma);
    }

    /** Its law is phi·x and the regime that is left. */
    private final class Switch implements Transition {
        private final MarkovChain chain;
        private final double phi;
        private final double sigma;

        Switch(MarkovChain chain, double phi, double sigma) {
            this.chain = chain;
            this.phi = phi;
            this.sigma = sigma;
        }

        @Override
        public void condition(double[][] from, Step step, double[][] law) {
            Kernels.affine(from[0], phi, 0, law[0]);
            Kernels.copy(from[1], law[1]);
        }

        @Override
        public void draw(double[][] law, Rng random, double[][] to) {
            random.normals(to[0]);
            for (int i = 0; i < to[0].length; i++) {
                int regime = chain.next((int) law[1][i], random);
                to[0][i] = law[0][i] + (1 - phi) * mu[regime] + sigma * to[0][i];
                to[1][i] = regime;
            }
        }

        @Override
        public boolean hasDensity() {
            return sigma > 0;
        }

        @Override
        public void logDensity(double[][] law, double[][] states, double[] out) {
            for (int i = 0; i < out.length; i++) {
                int regime = (int) states[1][i];
                double z = (states[0][i] - law[0][i] - (1 - phi) * mu[regime]) / sigma;
                out[i] = Kernels.log(chain.probability((int) law[1][i], regime)) - 0.5 * z * z;
            }
        }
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
}
