package dev.undercurrent.filters.internal.particle;

import dev.undercurrent.filters.internal.filter.Recipe;
import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.math.Scratch;
import java.util.Arrays;

/**
 * Sequential quasi-Monte Carlo (Gerber and Chopin, 2015): the usual loop, with its random numbers replaced by one evenly
 * spread set of points. The first coordinate picks a parent among particles in order of place, and the rest move it.
 */
public final class QuasiSampler extends SequentialSampler {
    private final SobolNormals normals;

    private QuasiSampler(Design design, int[][] points) {
        super(design);
        normals = new SobolNormals(points);
    }

    public static Attachments attachments(Recipe recipe) {
        int particles = recipe.filter().integer("particles", 2, Design.MAX_PARTICLES, 1024);
        Design design = new Design(particles, Resampling.SYSTEMATIC, 1, true, false);
        int[][] points = SobolNormals.points(recipe.model().columns(), particles);
        Attachments attachments = new Attachments(recipe.model(), particles, () -> new QuasiSampler(design, points));
        if (Integer.bitCount(particles) != 1) {
            attachments.note("sqmc's points are most even when the number of particles is a power of two");
        }
        return attachments;
    }

    @Override
    void drawParents(Move move, double[] weights, Rng generator, int[] parents) {
        try (Scratch scratch = Scratch.open(parents.length)) {
            int[] order = scratch.indices();
            double[] ordered = scratch.column();
            HilbertOrder.sort(move.from().states(), order);
            Kernels.gather(weights, order, ordered);
            // Evenly spaced points with one random shift are the set's first coordinate.
            Resampling.SYSTEMATIC.draw(ordered, generator, parents);
            Arrays.setAll(parents, child -> order[parents[child]]);
        }
    }

    @Override
    Rng noise(Rng generator) {
        normals.scramble(generator.nextLong());
        return normals;
    }
}
