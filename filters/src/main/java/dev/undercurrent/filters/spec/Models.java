package dev.undercurrent.filters.spec;

import dev.undercurrent.filters.ParticleModel;

/** The models. The manual gives their equations and defaults. */
public final class Models {
    private Models() {}

    /** A level that learns its own noise, and has no parameters. */
    public static PlainModelSpec autoLevel() {
        return new PlainModelSpec().with("type", "auto-level");
    }

    /** Several values with no parameters, whose relations are learned. They need names. */
    public static AutoJointSpec autoJoint() {
        return new AutoJointSpec().with("type", "auto-joint");
    }

    /** A random walk seen through noise. */
    public static LocalLevelSpec localLevel() {
        return new LocalLevelSpec().with("type", "local-level");
    }

    /** A level with a wandering slope, seen through noise. */
    public static LocalTrendSpec localTrend() {
        return new LocalTrendSpec().with("type", "local-trend");
    }

    /** A level with seasons, a slope, a regression and an autoregression. */
    public static StructuralSpec structural() {
        return new StructuralSpec().with("type", "structural");
    }

    /** Something that moves, with noisy readings of where it is. */
    public static PositionSpec position() {
        return new PositionSpec().with("type", "position");
    }

    /** Any linear model with normal noise. */
    public static LinearGaussianSpec linearGaussian() {
        return new LinearGaussianSpec().with("type", "linear-gaussian");
    }

    /** A linear model whose matrices follow a hidden Markov chain. */
    public static SwitchingLinearSpec switchingLinear() {
        return new SwitchingLinearSpec().with("type", "switching-linear");
    }

    /** A target at nearly constant velocity, seen from the origin as a range and a bearing. */
    public static RangeBearingSpec rangeBearing() {
        return new RangeBearingSpec().with("type", "range-bearing");
    }

    /** Returns with a mean-reverting log-variance. */
    public static StochasticVolatilitySpec stochasticVolatility() {
        return new StochasticVolatilitySpec().with("type", "stochastic-volatility");
    }

    /** Returns whose log-variance reverts to the mean of a hidden regime. */
    public static SwitchingVolatilitySpec switchingVolatility() {
        return new SwitchingVolatilitySpec().with("type", "switching-volatility");
    }

    /** The returns of two assets, whose covariance follows two hidden factors. */
    public static TwoAssetVolatilitySpec twoAssetVolatility() {
        return new TwoAssetVolatilitySpec().with("type", "two-asset-volatility");
    }

    /** Counts with a mean-reverting log-rate. */
    public static PoissonCountsSpec poissonCounts() {
        return new PoissonCountsSpec().with("type", "poisson-counts");
    }

    /** A proportion with mean-reverting log-odds. */
    public static DynamicBetaSpec dynamicBeta() {
        return new DynamicBetaSpec().with("type", "dynamic-beta");
    }

    /** An autoregression seen through cos(amplitude·tanh(weight·x + bias)) and noise. */
    public static NonInjectiveSpec nonInjective() {
        return new NonInjectiveSpec().with("type", "non-injective");
    }

    /** An ARCH(1) signal in noise. */
    public static ArchSpec arch() {
        return new ArchSpec().with("type", "arch");
    }

    /** The benchmark x′ = b1·x + b2·x/(1 + x²) + b3·cos(b4·t) + noise, seen as x²/a in noise. */
    public static KitagawaSpec kitagawa() {
        return new KitagawaSpec().with("type", "kitagawa");
    }

    /** Discrete hidden states with normal observations. */
    public static MarkovChainSpec markovChain() {
        return new MarkovChainSpec().with("type", "markov-chain");
    }

    /** Returns with two hidden states, which depend on the last return. */
    public static PairwiseReturnsSpec pairwiseReturns() {
        return new PairwiseReturnsSpec().with("type", "pairwise-returns");
    }

    /** A recurrent network with noise on its state and on its output. */
    public static RnnSpec rnn() {
        return new RnnSpec().with("type", "rnn");
    }

    /** A regime for {@link SwitchingLinearSpec#regimes}. */
    public static RegimeSpec regime() {
        return new RegimeSpec();
    }

    /**
     * Your own model, as an instance. Stored state knows it by the name of its class, so a series carries on under
     * another instance of that class, and starts afresh under any other model.
     */
    public static PlainModelSpec of(ParticleModel model) {
        return new PlainModelSpec().with("type", model);
    }

    /** Your own model, as a class whose constructor reads {@link ParticleModel.Parameters}, which a fit can estimate. */
    public static PlainModelSpec of(Class<? extends ParticleModel> type) {
        return new PlainModelSpec().with("type", type.getName());
    }

    /** Your own model, written as equations. */
    public static EquationsSpec equations() {
        return new EquationsSpec().with("type", "equations");
    }
}
