package dev.undercurrent.filters.spec;

/** Independent resampling, in O(N²). */
public final class IsirSpec extends FilterSpec<IsirSpec> {
    IsirSpec() {}

    /** The number of particles. */
    public IsirSpec particles(int value) {
        return with("particles", value);
    }

    /** How many candidates are drawn again for each particle. */
    public IsirSpec refresh(int value) {
        return with("refresh", value);
    }

    /** Whether the chosen particles get importance weights. */
    public IsirSpec reweighted(boolean value) {
        return with("reweighted", value);
    }

    /** Whether a step is redone when its tick lies beyond the particles. Without that, it is the textbook filter. */
    public IsirSpec rescue(boolean value) {
        return with("rescue", value);
    }
}
