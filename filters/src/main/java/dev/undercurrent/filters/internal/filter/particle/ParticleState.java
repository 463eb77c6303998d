package dev.undercurrent.filters.internal.filter.particle;

import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;

/** A part of a particle filter, such as a smoother, that stores its own values for each particle beside the cloud. */
public interface ParticleState {
    /** Writes the state as sections, each named for its layout. */
    void write(StateWriter out);

    /** Takes over those sections that it knows, which were written at its own number of particles. */
    void read(StateReader in);

    /** Takes over what survives the resampling of {@code storedSize} particles to the {@code chosen} ones. */
    default void readResized(StateReader in, int storedSize, int[] chosen) {}
}
