package dev.undercurrent.cli;

import dev.undercurrent.filters.ParticleModel;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.random.RandomGenerator;

/** A random walk whose step takes about 30 ms with 300 particles, and almost no CPU. */
public final class SlowModel implements ParticleModel {
    @Override
    public List<String> components() {
        return List.of("level");
    }

    @Override
    public void initialize(double[] state, RandomGenerator random) {
        state[0] = random.nextGaussian();
    }

    @Override
    public void move(double[] state, Context step, RandomGenerator random) {
        if (random.nextInt(10) == 0) {
            LockSupport.parkNanos(1_000_000);
        }
        state[0] += 0.1 * random.nextGaussian();
    }

    @Override
    public double logLikelihood(double[] state, double[] observation) {
        return -0.5 * (observation[0] - state[0]) * (observation[0] - state[0]);
    }
}
