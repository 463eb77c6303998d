package dev.undercurrent.filters.spec;

/** A filter whose one setting is its number of particles. */
public final class ParticleCountSpec extends FilterSpec<ParticleCountSpec> {
    ParticleCountSpec() {}

    /** The number of particles. */
    public ParticleCountSpec particles(int value) {
        return with("particles", value);
    }
}
