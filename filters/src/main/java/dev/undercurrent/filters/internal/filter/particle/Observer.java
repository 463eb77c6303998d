package dev.undercurrent.filters.internal.filter.particle;

import dev.undercurrent.filters.internal.filter.Filter;
import dev.undercurrent.filters.internal.filter.estimate.Report;
import dev.undercurrent.filters.internal.math.Rng;
import java.util.List;

/**
 * Watches a particle filter's steps and adds to its reports. It changes nothing that the filter does, and a new one may
 * start watching at any step.
 */
public interface Observer extends ParticleState {
    /** Called once the report has the new cloud's marginals. */
    void observe(Move move, Report report);

    /** For a smoother that keeps past steps: as {@link Filter#smoothAll}, given the newest cloud. */
    default List<Report> smoothAll(Cloud cloud) {
        return List.of();
    }

    /** For such a smoother: the states before one particle on a path that is drawn backwards from it, newest first. */
    default List<double[]> drawPath(int particle, Rng random) {
        return List.of();
    }
}
