package dev.undercurrent.filters.spec;

import java.util.Map;

/** A filter whose one setting is its number of particles. */
public final class ParticleCountSpec extends FilterSpec<ParticleCountSpec> {
    ParticleCountSpec(Map<String, Object> settings) {
        super(settings, ParticleCountSpec::new);
    }

    /** The number of particles. */
    public ParticleCountSpec particles(int value) {
        return with("particles", value);
    }
}
