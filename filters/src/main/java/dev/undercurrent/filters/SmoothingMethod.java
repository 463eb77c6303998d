package dev.undercurrent.filters;

/** A way to smooth a whole series, other than its filter's own. The rule's {@code filter.particles}, if it has any, is its number of particles. Immutable. */
public final class SmoothingMethod {
    /** The fewest sweeps that Gibbs sampling takes. */
    public static final int MIN_SWEEPS = 100;

    private final String name;
    private final int sweeps;

    private SmoothingMethod(String name, int sweeps) {
        this.name = name;
        this.sweeps = sweeps;
    }

    /** Particle Gibbs, which draws this many paths. If the rule has a prior, it draws the parameters too. */
    public static SmoothingMethod gibbs(int sweeps) {
        if (sweeps < MIN_SWEEPS) {
            throw new IllegalArgumentException("sweeps is " + sweeps + ", but must be at least " + MIN_SWEEPS);
        }
        return new SmoothingMethod("gibbs", sweeps);
    }

    /** A particle filter in each direction. Its cost grows with the square of the particles, so it serves as a cross-check. */
    public static SmoothingMethod twoFilter() {
        return new SmoothingMethod("two-filter", 0);
    }

    /** As the {@code smooth} command names it. */
    public String name() {
        return name;
    }

    /** How many paths it draws, or 0 if it draws none. */
    public int sweeps() {
        return sweeps;
    }
}
