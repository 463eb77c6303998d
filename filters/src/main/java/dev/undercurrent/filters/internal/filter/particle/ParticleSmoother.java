package dev.undercurrent.filters.internal.filter.particle;

import dev.undercurrent.filters.internal.filter.Filter;
import dev.undercurrent.filters.internal.filter.estimate.Report;
import dev.undercurrent.filters.internal.math.Rng;
import java.util.List;

/** An observer that can be asked about the past steps that it has kept. */
public interface ParticleSmoother extends Observer {
    /** As {@link Filter#smoothAll}, given the newest cloud. */
    List<Report> smoothAll(Cloud cloud);

    /** The states before one particle on a path that is drawn backwards from it, newest first. */
    List<double[]> drawPath(int particle, Rng random);
}
