package example;

import dev.undercurrent.filters.ParticleModel;
import dev.undercurrent.filters.Rule;
import java.util.List;
import java.util.random.RandomGenerator;

/** A solar panel's slowly changing efficiency. Each tick is its power, and has the sunlight as its one input. */
public record Efficiency(double noiseSd) implements ParticleModel.SeesStep {
    static Rule rule() {
        Rule rule = Rule.builder(new Efficiency(5)).build();
        return rule;
    }

    @Override
    public List<String> components() {
        return List.of("efficiency");
    }

    @Override
    public int inputSize() {
        return 1;
    }

    @Override
    public void initialize(double[] state, RandomGenerator random) {
        state[0] = 0.2 + 0.05 * random.nextGaussian();
    }

    @Override
    public void move(double[] state, Context step, RandomGenerator random) {
        state[0] += 0.001 * random.nextGaussian();
    }

    @Override
    public double logLikelihood(double[] state, double[] observation, Context step) {
        double z = (observation[0] - state[0] * step.inputs()[0]) / noiseSd;
        return -0.5 * z * z - StrictMath.log(noiseSd * Math.sqrt(2 * Math.PI));
    }
}
