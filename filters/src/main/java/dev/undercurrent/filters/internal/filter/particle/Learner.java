package dev.undercurrent.filters.internal.filter.particle;

import dev.undercurrent.filters.internal.filter.estimate.Report;
import dev.undercurrent.filters.internal.model.Model;

/** Changes a particle filter's model from one step to the next. */
public interface Learner extends ParticleState {
    /** The model for the next step. */
    Model model();

    /** Learns from a step, once all observers have seen it. */
    void learn(Move move, Report report);
}
