package dev.undercurrent.filters.internal.filter.particle;

import dev.undercurrent.filters.internal.filter.estimate.Report;

/**
 * Watches a particle filter's steps and adds to its reports. It changes nothing that the filter does, and a new one may
 * start watching at any step.
 */
public interface Observer extends ParticleState {
    /** Called once the report has the new cloud's marginals. */
    void observe(Move move, Report report);
}
