package dev.undercurrent.filters.internal.model;

import dev.undercurrent.filters.internal.math.Rng;
import java.util.function.BiFunction;

/**
 * The outside inputs of a model.
 *
 * @param size how many each tick must carry
 * @param sampler draws inputs such as the model expects, for a simulation
 */
public record Inputs(int size, BiFunction<Step, Rng, double[]> sampler) {
    /** Inputs of which the model expects nothing in particular. */
    public static Inputs standardNormal(int size) {
        return new Inputs(size, (step, random) -> {
            double[] inputs = new double[size];
            random.normals(inputs);
            return inputs;
        });
    }
}
