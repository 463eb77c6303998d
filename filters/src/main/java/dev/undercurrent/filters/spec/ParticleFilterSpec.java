package dev.undercurrent.filters.spec;

/** A filter that selects, moves and weighs particles. */
public final class ParticleFilterSpec extends FilterSpec<ParticleFilterSpec> {
    ParticleFilterSpec() {}

    /** The ways of resampling. */
    public enum Scheme {
        /** Evenly spaced draws, placed by one random number. */
        SYSTEMATIC,
        /** One draw in each equal share of the weight. */
        STRATIFIED,
        /** The whole part of each expected count, and the rest independently. */
        RESIDUAL,
        /** Every draw independently. */
        MULTINOMIAL
    }

    /** The number of particles. */
    public ParticleFilterSpec particles(int value) {
        return with("particles", value);
    }

    /** How parents are drawn. */
    public ParticleFilterSpec resampling(Scheme value) {
        return with("resampling", value);
    }

    /** Resamples when the effective sample size falls below this share of the particles. */
    public ParticleFilterSpec essThreshold(double value) {
        return with("essThreshold", value);
    }

    /** Whether a step is redone when its tick lies beyond the particles. Without that, it is the textbook filter. */
    public ParticleFilterSpec rescue(boolean value) {
        return with("rescue", value);
    }
}
