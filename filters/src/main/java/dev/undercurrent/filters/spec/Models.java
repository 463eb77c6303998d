package dev.undercurrent.filters.spec;

import dev.undercurrent.filters.ParticleModel;
import java.util.Map;

/** The models. The manual gives their equations and defaults. */
public final class Models {
    private Models() {}

    /** A level that learns its own noise, and has no parameters. */
    public static PlainModelSpec autoLevel() {
        return new PlainModelSpec(Map.of("type", "auto-level"));
    }

    /** A random walk seen through noise. */
    public static LocalLevelSpec localLevel() {
        return new LocalLevelSpec(Map.of("type", "local-level"));
    }

    /** A level with a wandering slope, seen through noise. */
    public static LocalTrendSpec localTrend() {
        return new LocalTrendSpec(Map.of("type", "local-trend"));
    }

    /** A level with seasons, a slope, a regression and an autoregression. */
    public static StructuralSpec structural() {
        return new StructuralSpec(Map.of("type", "structural"));
    }

    /** Something that moves, with noisy readings of where it is. */
    public static PositionSpec position() {
        return new PositionSpec(Map.of("type", "position"));
    }

    /** Any linear model with normal noise. */
    public static LinearGaussianSpec linearGaussian() {
        return new LinearGaussianSpec(Map.of("type", "linear-gaussian"));
    }

    /** A linear model whose matrices follow a hidden Markov chain. */
    public static SwitchingLinearSpec switchingLinear() {
        return new SwitchingLinearSpec(Map.of("type", "switching-linear"));
    }

    /** A target at nearly constant velocity, seen from the origin as a range and a bearing. */
    public static RangeBearingSpec rangeBearing() {
        return new RangeBearingSpec(Map.of("type", "range-bearing"));
    }

    /** Returns with a mean-reverting log-variance. */
    public static StochasticVolatilitySpec stochasticVolatility() {
        return new StochasticVolatilitySpec(Map.of("type", "stochastic-volatility"));
    }

    /** Returns whose log-variance reverts to the mean of a hidden regime. */
    public static SwitchingVolatilitySpec switchingVolatility() {
        return new SwitchingVolatilitySpec(Map.of("type", "switching-volatility"));
    }

    /** The returns of two assets, whose covariance follows two hidden factors. */
    public static TwoAssetVolatilitySpec twoAssetVolatility() {
        return new TwoAssetVolatilitySpec(Map.of("type", "two-asset-volatility"));
    }

    /** Counts with a mean-reverting log-rate. */
    public static PoissonCountsSpec poissonCounts() {
        return new PoissonCountsSpec(Map.of("type", "poisson-counts"));
    }

    /** A proportion with mean-reverting log-odds. */
    public static DynamicBetaSpec dynamicBeta() {
        return new DynamicBetaSpec(Map.of("type", "dynamic-beta"));
    }

    /** An autoregression seen through cos(amplitude·tanh(weight·x + bias)) and noise. */
    public static NonInjectiveSpec nonInjective() {
        return new NonInjectiveSpec(Map.of("type", "non-injective"));
    }

    /** An ARCH(1) signal in noise. */
    public static ArchSpec arch() {
        return new ArchSpec(Map.of("type", "arch"));
    }

    /** The benchmark x′ = b1·x + b2·x/(1 + x²) + b3·cos(b4·t) + noise, seen as x²/a in noise. */
    public static KitagawaSpec kitagawa() {
        return new KitagawaSpec(Map.of("type", "kitagawa"));
    }

    /** Discrete hidden states with normal observations. */
    public static MarkovChainSpec markovChain() {
        return new MarkovChainSpec(Map.of("type", "markov-chain"));
    }

    /** Returns with two hidden states, which depend on the last return. */
    public static PairwiseReturnsSpec pairwiseReturns() {
        return new PairwiseReturnsSpec(Map.of("type", "pairwise-returns"));
    }

    /** A recurrent network with noise on its state and on its output. */
    public static RnnSpec rnn() {
        return new RnnSpec(Map.of("type", "rnn"));
    }

    /** A regime for {@link SwitchingLinearSpec#regimes}. */
    public static RegimeSpec regime() {
        return new RegimeSpec(Map.of());
    }

    /**
     * Your own model, as an instance. Stored state knows it by the name of its class, so a series carries on under
     * another instance of that class, and starts afresh under any other model.
     */
    public static PlainModelSpec of(ParticleModel model) {
        return new PlainModelSpec(Map.of("type", model));
    }

    /** Your own model, as a class whose constructor reads {@link ParticleModel.Parameters}, which a fit can estimate. */
    public static PlainModelSpec of(Class<? extends ParticleModel> type) {
        return new PlainModelSpec(Map.of("type", type.getName()));
    }

    /** Your own model, written as equations. */
    public static EquationsSpec equations() {
        return new EquationsSpec(Map.of("type", "equations"));
    }
}
