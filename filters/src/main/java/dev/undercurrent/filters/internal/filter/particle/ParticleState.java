package dev.undercurrent.filters.internal.filter.particle;

import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;

/** Something that a particle filter stores beside its cloud, with a value for each particle. */
public interface ParticleState {
    /** Writes the state as sections, each named for its layout. */
    void write(StateWriter out);

    /** Takes over those sections that it knows, which were written at its own number of particles. */
    void read(StateReader in);

    /** Takes over what survives the resampling of {@code storedSize} particles to the {@code chosen} ones. */
    default void readResized(StateReader in, int storedSize, int[] chosen) {}
}
