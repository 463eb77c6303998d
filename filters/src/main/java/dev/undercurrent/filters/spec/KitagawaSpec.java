package dev.undercurrent.filters.spec;

/** The benchmark x′ = b1·x + b2·x/(1 + x²) + b3·cos(b4·t) + noise, seen as x²/a in noise. */
public final class KitagawaSpec extends ModelSpec<KitagawaSpec> {
    KitagawaSpec() {}

    /** The divisor of the observation. */
    public KitagawaSpec a(double value) {
        return with("a", value);
    }

    /** The factor of the linear term. */
    public KitagawaSpec b1(double value) {
        return with("b1", value);
    }

    /** The factor of the rational term. */
    public KitagawaSpec b2(double value) {
        return with("b2", value);
    }

    /** The size of the forcing. */
    public KitagawaSpec b3(double value) {
        return with("b3", value);
    }

    /** Its frequency. */
    public KitagawaSpec b4(double value) {
        return with("b4", value);
    }

    /** The standard deviation of the state's own noise in one step. */
    public KitagawaSpec processSd(double value) {
        return with("processSd", value);
    }

    /** The standard deviation of the observation noise. */
    public KitagawaSpec noiseSd(double value) {
        return with("noiseSd", value);
    }

    /** The prior's mean. */
    public KitagawaSpec initialMean(double value) {
        return with("initialMean", value);
    }

    /** The prior's standard deviation. */
    public KitagawaSpec initialSd(double value) {
        return with("initialSd", value);
    }
}
