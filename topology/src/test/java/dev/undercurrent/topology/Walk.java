package dev.undercurrent.topology;

import dev.undercurrent.filters.ParticleModel;
import java.util.List;
import java.util.random.RandomGenerator;

/** A level that moves by one standard deviation a step, and whose likelihood throws at the value 13. */
public record Walk(double noiseSd) implements ParticleModel {
    /** For a configuration file, which names the class. */
    public Walk() {
        this(1);
    }

    @Override
    public List<String> components() {
        return List.of("level");
    }

    @Override
    public void initialize(double[] state, RandomGenerator random) {
        state[0] = 5 * random.nextGaussian();
    }

    @Override
    public void move(double[] state, Context step, RandomGenerator random) {
        state[0] += random.nextGaussian();
    }

    @Override
    public double logLikelihood(double[] state, double[] observation) {
        if (observation[0] == 13) {
            throw new IllegalStateException("unlucky");
        }
        return -0.5 * Math.pow((observation[0] - state[0]) / noiseSd, 2);
    }
}
