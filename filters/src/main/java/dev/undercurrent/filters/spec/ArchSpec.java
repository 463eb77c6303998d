package dev.undercurrent.filters.spec;

/** An ARCH(1) signal in noise. */
public final class ArchSpec extends ModelSpec<ArchSpec> {
    ArchSpec() {}

    /** The signal's variance after a signal of 0. */
    public ArchSpec beta0(double value) {
        return with("beta0", value);
    }

    /** What it gains for each unit of the last signal's square. */
    public ArchSpec beta1(double value) {
        return with("beta1", value);
    }

    /** The standard deviation of the observation noise. */
    public ArchSpec noiseSd(double value) {
        return with("noiseSd", value);
    }
}
