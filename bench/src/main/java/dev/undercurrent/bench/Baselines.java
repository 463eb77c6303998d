package dev.undercurrent.bench;

import dev.undercurrent.filters.Tick;
import dev.undercurrent.filters.internal.math.Elementary;
import dev.undercurrent.filters.internal.math.Rng;
import java.util.Arrays;
import java.util.SplittableRandom;

/** What the bare step on the volatility model is compared with, at 1,000 particles. */
final class Baselines {
    private static final int SIZE = 1000;

    private final SplittableRandom random = new SplittableRandom(1);
    private final Rng generator = new Rng(1);
    private final double[] states = new double[SIZE];
    private final double[] weights = new double[SIZE];
    private final double[] spare = new double[SIZE];

    Baselines() {
        Arrays.fill(weights, 1.0 / SIZE);
    }

    /** N normal draws and 2N exponentials, by the kernels that the step uses. */
    double[] floor() {
        generator.normals(states);
        Elementary.quickExp(states, -1, 0, spare);
        Elementary.quickExp(spare, -0.5, 0, weights);
        return weights;
    }

    /** The same step as one would first write it. */
    double scalar(Tick tick) {
        double y = tick.values()[0] / 0.641;
        double total = 0;
        for (int i = 0; i < SIZE; i++) {
            states[i] = 0.975 * states[i] + 0.165 * random.nextGaussian();
            weights[i] *= Math.exp(-0.5 * (states[i] + y * y * Math.exp(-states[i])));
            total += weights[i];
        }
        double mean = 0;
        double square = 0;
        double concentration = 0;
        for (int i = 0; i < SIZE; i++) {
            weights[i] /= total;
            mean += weights[i] * states[i];
            square += weights[i] * states[i] * states[i];
            concentration += weights[i] * weights[i];
        }
        if (concentration * SIZE > 2) {
            resample();
        }
        return mean + Math.sqrt(square - mean * mean) + Math.log(total);
    }

    private void resample() {
        double offset = random.nextDouble();
        double cumulative = weights[0];
        for (int child = 0, parent = 0; child < SIZE; child++) {
            while (cumulative * SIZE < child + offset && parent < SIZE - 1) {
                cumulative += weights[++parent];
            }
            spare[child] = states[parent];
        }
        System.arraycopy(spare, 0, states, 0, SIZE);
        Arrays.fill(weights, 1.0 / SIZE);
    }
}
