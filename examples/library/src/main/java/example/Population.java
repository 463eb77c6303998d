package example;

import dev.undercurrent.filters.ParticleModel;
import java.util.List;
import java.util.random.RandomGenerator;

/** Ricker's model of a population that crowding holds in check, with a noisy census of its logarithm. */
public final class Population implements ParticleModel.Stationary {
    private final double growth;
    private final double sigma;

    public Population(Parameters parameters) {
        growth = parameters.number("growth", 0.1, 2);
        sigma = parameters.number("sigma", 0.01, 1);
    }

    @Override
    public List<String> components() {
        return List.of("logSize");
    }

    @Override
    public void initialize(double[] state, RandomGenerator random) {
        state[0] = sigma * random.nextGaussian();
    }

    @Override
    public void move(double[] state, Context step, RandomGenerator random) {
        state[0] += growth * (1 - StrictMath.exp(state[0])) + sigma * random.nextGaussian();
    }

    @Override
    public double logLikelihood(double[] state, double[] observation) {
        double z = (observation[0] - state[0]) / 0.1;
        return -0.5 * z * z - StrictMath.log(0.1 * Math.sqrt(2 * Math.PI));
    }

    @Override
    public double[] observe(double[] state, RandomGenerator random) {
        return new double[] {state[0] + 0.1 * random.nextGaussian()};
    }
}
