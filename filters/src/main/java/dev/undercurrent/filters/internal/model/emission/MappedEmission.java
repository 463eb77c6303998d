package dev.undercurrent.filters.internal.model.emission;

import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.math.Scratch;
import dev.undercurrent.filters.internal.model.Emission;
import java.util.function.BiFunction;

/** An emission that sees a function of the state through noise.
 *
 * @param means gives that function's columns, which it may take from the scratch
 */
public record MappedEmission(BiFunction<double[][], Scratch, double[][]> means, Emission noise) implements Emission {
    @Override
    public void logLikelihood(double[][] states, double[] y, double[] out) {
        try (Scratch scratch = Scratch.open(out.length)) {
            noise.logLikelihood(means.apply(states, scratch), y, out);
        }
    }

    @Override
    public void normalScores(double[][] states, int component, double value, double[] out) {
        try (Scratch scratch = Scratch.open(out.length)) {
            noise.normalScores(means.apply(states, scratch), component, value, out);
        }
    }

    @Override
    public void draw(double[][] states, Rng random, double[][] out) {
        try (Scratch scratch = Scratch.open(out[0].length)) {
            noise.draw(means.apply(states, scratch), random, out);
        }
    }

    @Override
    public boolean moments(double[][] states, int component, double[] centres, double[] variances) {
        try (Scratch scratch = Scratch.open(centres.length)) {
            return noise.moments(means.apply(states, scratch), component, centres, variances);
        }
    }
}
