package dev.undercurrent.filters.internal.filter.particle;

import dev.undercurrent.filters.internal.filter.FilterRequest;
import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.Resampling;
import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.math.Scratch;
import dev.undercurrent.filters.internal.math.SobolNormals;
import java.util.Arrays;

/**
 * Sequential quasi-Monte Carlo (Gerber and Chopin, 2015): the usual loop, with its random numbers replaced by one evenly
 * spread set of points. The first coordinate picks a parent among particles in order of place, and the rest move it.
 */
public final class QuasiSampler extends SequentialSampler {
    private final SobolNormals normals;

    private QuasiSampler(SamplerSettings sampling, int[][] points) {
        super(sampling);
        normals = new SobolNormals(points);
    }

    public static ParticleFilterBuilder configure(FilterRequest request) {
        int particles = request.filter().integer("particles", 2, SamplerSettings.MAX_PARTICLES, 1024);
        SamplerSettings sampling = new SamplerSettings(particles, Resampling.SYSTEMATIC, 1, true, false);
        int[][] points = SobolNormals.points(request.model().columns(), particles);
        ParticleFilterBuilder builder =
                new ParticleFilterBuilder(request.model(), particles, () -> new QuasiSampler(sampling, points));
        if (Integer.bitCount(particles) != 1) {
            builder.note("sqmc's points are most even when the number of particles is a power of two");
        }
        return builder;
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
