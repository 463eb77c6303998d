package dev.undercurrent.filters.internal.model;

import dev.undercurrent.filters.internal.math.Rng;
import org.jspecify.annotations.Nullable;

/** What a model and a filter may know about the step that they are taking. A series reuses one for all its steps. */
public final class Step {
    /** Where a step stands in the life of its series. */
    public enum Phase {
        /** The first step: the state comes from the prior. */
        START,
        /** A fresh start after the filter lost the signal: a prior that can be is centred on the observation. */
        RESTART,
        /** The state comes from the one before. */
        CONTINUE
    }

    private long key;
    private long number;
    private Phase phase = Phase.START;
    private double elapsed;
    private double @Nullable [] observation;
    private double @Nullable [] previous;

    /** Moves on to another step. {@code key} is that of the series' generator. */
    public Step at(long key, long number, Phase phase, double elapsed) {
        this.key = key;
        this.number = number;
        this.phase = phase;
        this.elapsed = elapsed;
        return this;
    }

    public Step seeing(double @Nullable [] observation, double @Nullable [] previous) {
        this.observation = observation;
        this.previous = previous;
        return this;
    }

    public long number() {
        return number;
    }

    /** The seed of all that is random in this step. */
    public long seed() {
        return Rng.combine(key, number);
    }

    public Phase phase() {
        return phase;
    }

    public boolean first() {
        return phase != Phase.CONTINUE;
    }

    /** The number of model steps since the last one, which may be fractional or zero. */
    public double elapsed() {
        return elapsed;
    }

    /** The observation, with NaN for a missing component, or null if all are missing. */
    public double @Nullable [] observation() {
        return observation;
    }

    /** The observation that the last step used, if it used one. */
    public double @Nullable [] previous() {
        return previous;
    }
}
