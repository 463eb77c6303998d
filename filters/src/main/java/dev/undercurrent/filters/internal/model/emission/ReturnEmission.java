package dev.undercurrent.filters.internal.model.emission;

import dev.undercurrent.filters.internal.model.proposal.LogConcaveEmission;

/** A return whose log-variance is the first component of the state. */
public interface ReturnEmission extends LogConcaveEmission {
    /** As {@link #normalScores}, where each log-variance has a return of its own. */
    void pairedScores(double[] logVariances, double[] returns, double[] out);
}
