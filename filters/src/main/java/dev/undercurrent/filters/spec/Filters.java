package dev.undercurrent.filters.spec;

/** The filters. The manual says which suits a model, and gives their defaults. */
public final class Filters {
    private Filters() {}

    /** The most exact filter that can run the model, and give what the rest of the rule asks for. */
    public static PlainFilterSpec auto() {
        return new PlainFilterSpec().with("type", "auto");
    }

    /** The bootstrap particle filter. */
    public static ParticleFilterSpec sir() {
        return new ParticleFilterSpec().with("type", "sir");
    }

    /** A particle filter that moves particles with the observation in view. */
    public static ParticleFilterSpec guided() {
        return new ParticleFilterSpec().with("type", "guided");
    }

    /** The auxiliary particle filter, which also selects them with it in view. */
    public static ParticleFilterSpec apf() {
        return new ParticleFilterSpec().with("type", "apf");
    }

    /** Sequential quasi-Monte Carlo. */
    public static SqmcSpec sqmc() {
        return new SqmcSpec().with("type", "sqmc");
    }

    /** Independent resampling. */
    public static IsirSpec isir() {
        return new IsirSpec().with("type", "isir");
    }

    /** The Kalman filter, which is exact for linear models with normal noise. */
    public static PlainFilterSpec kalman() {
        return new PlainFilterSpec().with("type", "kalman");
    }

    /** The filter of {@link Models#autoLevel}. */
    public static PlainFilterSpec kalmanBank() {
        return new PlainFilterSpec().with("type", "kalman-bank");
    }

    /** The filter of {@code auto-joint}. */
    public static PlainFilterSpec jointBank() {
        return new PlainFilterSpec().with("type", "joint-bank");
    }

    /** One Kalman filter for each regime. */
    public static PlainFilterSpec switchingKalman() {
        return new PlainFilterSpec().with("type", "switching-kalman");
    }

    /** Paths of regimes, each with its own Kalman filter. */
    public static ParticleCountSpec rbpf() {
        return new ParticleCountSpec().with("type", "rbpf");
    }

    /** One normal distribution for each regime, updated by quadrature. */
    public static GaussHermiteSpec gaussHermite() {
        return new GaussHermiteSpec().with("type", "gauss-hermite");
    }

    /** A grid, which is all but exact for one or two stationary components. */
    public static GridSpec grid() {
        return new GridSpec().with("type", "grid");
    }

    /** The exact recursion for discrete states. */
    public static PlainFilterSpec forward() {
        return new PlainFilterSpec().with("type", "forward");
    }

    /** An exact filter for a switching approximation of a stationary model. */
    public static CgomsmSpec cgomsm() {
        return new CgomsmSpec().with("type", "cgomsm");
    }

    /** A filter whose update is a trained network. */
    public static AmortizedSpec amortized() {
        return new AmortizedSpec().with("type", "amortized");
    }

    /** The variational jump filter, for switching-linear. */
    public static VariationalSpec variational() {
        return new VariationalSpec().with("type", "variational");
    }
}
