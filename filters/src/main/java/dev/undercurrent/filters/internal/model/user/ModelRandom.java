package dev.undercurrent.filters.internal.model.user;

import dev.undercurrent.filters.internal.math.Elementary;
import dev.undercurrent.filters.internal.math.Rng;
import java.util.random.RandomGenerator;

/** The step's generator for a user's model. What the JDK's defaults compute may change, so the common draws are ours. */
record ModelRandom(Rng random) implements RandomGenerator {
    @Override
    public long nextLong() {
        return random.nextLong();
    }

    @Override
    public double nextDouble() {
        return random.uniform();
    }

    @Override
    public int nextInt(int bound) {
        return random.index(bound);
    }

    @Override
    public double nextGaussian() {
        return random.normal();
    }

    @Override
    public double nextGaussian(double mean, double sd) {
        return mean + sd * random.normal();
    }

    @Override
    public double nextExponential() {
        return -Elementary.log(random.uniform());
    }
}
