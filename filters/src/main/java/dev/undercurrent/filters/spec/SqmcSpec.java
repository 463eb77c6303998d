package dev.undercurrent.filters.spec;

/** Sequential quasi-Monte Carlo. */
public final class SqmcSpec extends FilterSpec<SqmcSpec> {
    SqmcSpec() {}

    /** The number of particles, which is best a power of two. */
    public SqmcSpec particles(int value) {
        return with("particles", value);
    }

    /** Whether a step is redone when its tick lies beyond the particles. Without that, it is the textbook filter. */
    public SqmcSpec rescue(boolean value) {
        return with("rescue", value);
    }
}
