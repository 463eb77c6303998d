package dev.undercurrent.filters;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** One example of each model. */
public final class Examples {
    public static final String LEVEL =
            "model: {type: local-level, processSd: 0.5, noiseSd: 1, initialMean: 10, initialSd: 2}";
    public static final String VOLATILITY =
            "model: {type: stochastic-volatility, mu: 0, phi: 0.975, sigma: 0.165, beta: 0.641}";
    public static final String LEVERAGE =
            "model: {type: stochastic-volatility, mu: -1, phi: 0.9, sigma: 0.4, rho: -0.6}";
    public static final String COUNTS = "model: {type: poisson-counts, mu: 1.5, phi: 0.9, sigma: 0.3}";
    public static final String BETA = "model: {type: dynamic-beta, mu: -2.82, phi: 0.95, sigma: 0.06, c: 0.005}";
    public static final String ARCH = "model: {type: arch, beta0: 3, beta1: 0.75}";
    public static final String KITAGAWA = "model: {type: kitagawa}";
    public static final String SWITCHING =
            "model: {type: switching-volatility, mu: [-2, 1], phi: 0.5, sigma: 0.4, transition: [[0.95, 0.05], [0.1, 0.9]]}";
    public static final String TARGET =
            "model: {type: range-bearing, processSd: 0.1, rangeSd: 1, bearingSd: 0.02, initialMean: [-100, 10, 0, -1], initialSd: [2, 2, 0.3, 0.3]}";

    /** The course's example, whose observations are far sharper than its predictions. */
    public static final String SHARP = scalarLinear(0.9, 1, 0.04);

    public static final String SCALAR = scalarLinear(0.9, 0.25, 1);
    public static final String FOUR_DIMENSIONS = """
            model: {type: linear-gaussian, components: [x, y, vx, vy],
              transition: [[0.9, 0, 0.5, 0], [0, 0.9, 0, 0.5], [0, 0, 0.8, 0.1], [0, 0, -0.1, 0.8]],
              transitionOffset: [1, 0, 0, 0],
              processCovariance: [[0.4, 0, 0.1, 0], [0, 0.4, 0, 0.1], [0.1, 0, 0.2, 0], [0, 0.1, 0, 0.2]],
              observation: [[1, 0, 0, 0], [0, 1, 0, 0]], observationOffset: [0, -3], noiseCovariance: [[2, 0.5], [0.5, 3]]}""";

    public static final String TWO_ASSETS =
            "model: {type: two-asset-volatility, transition: [[0.8, 0.1], [0.1, 0.8]], processCovariance: [[0.3, 0.1], [0.1, 0.2]], baseCovariance: [[0.3, 0.05], [0.05, 0.4]]}";
    public static final String JUMPS = """
            model: {type: switching-linear, switching: [[0.9, 0.1], [0.3, 0.7]], observation: 1, initialMean: 0, initialCovariance: 1,
              regimes: [{transition: 0.9, processCovariance: 0.1, noiseCovariance: 0.5},
                        {transition: 0.5, transitionOffset: 2, processCovariance: 1, noiseCovariance: 1}]}""";
    public static final String CHAIN =
            "model: {type: markov-chain, mean: [-1, 0, 2], sd: [1, 0.5, 1], transition: [[0.8, 0.1, 0.1], [0.1, 0.8, 0.1], [0.2, 0.2, 0.6]]}";
    public static final String PAIRWISE =
            "model: {type: pairwise-returns, mu: [-0.3, 0.3], sigma: [1.2, 0.8], a: [1, -1], b: [-1.5, -1], rho: [[0.7, -0.5], [0.4, -0.7]]}";
    public static final String NON_INJECTIVE =
            "model: {type: non-injective, mu: 0, phi: 0.9, sigma: 0.4, noiseSd: 0.1}";
    public static final String NETWORK = "model: {type: rnn, layers: [2, 2], inputs: 0, processSd: 0.3}";

    public static final String SEASONAL =
            "model: {type: structural, processSd: 0.2, noiseSd: 1, slopeSd: 0.01, seasons: [{period: 12.5, harmonics: 2, sd: 0.05}], autoregression: {phi: 0.7, sd: 0.5}}";

    /** The same model as {@link #VOLATILITY}. */
    public static final String VOLATILITY_EQUATIONS = """
   model: {type: equations, parameters: {phi: 0.975, sigma: 0.165, beta: 0.641}, initial: "x ~ normal(0, sigma / sqrt(1 - phi^2))",
   transition: "x' ~ normal(phi * x, sigma)", observation: "y ~ normal(0, beta * exp(x / 2))"}""";

    /** A confined state, seen through a count and a real number. */
    public static final String STOCK_EQUATIONS = """
   model: {type: equations, initial: "stock ~ gamma(4, 1)", transition: "stock' ~ gamma(9, 9 / (2 + stock / 2))",
   observation: ["sold ~ poisson(stock)", "weight ~ lognormal(log(stock), 0.5)"]}""";

    public static final String DEEP_CHAIN = """
            model: {type: markov-chain, mean: [0, 2], sd: [1, 2], transition: [[0.9, 0.1], [0.2, 0.8]], hidden: 1, weights: {centre: 1, scale: 2,
                    hidden: {weights: [[1]], bias: [0.2]}, output: {weights: [[1, 0.3, 0.1, 0, -0.2, 0, 0, 0.1, -0.3, -1, 0.2, 0.2]], bias: [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0]}}}""";

    public static final List<String> ALL = List.of(
            DEEP_CHAIN,
            "model: {type: markov-chain, mean: [[9, 12], [4, 25]], sd: [[14, 9], [7, 20]], transition: [[0.8, 0.2], [0.3, 0.7]], correlation: [[0.5, 0], [0.2, 0.7]], shape: 2}",
            "model: {type: rnn, layers: [2], inputs: 0, feedback: true, processSd: 0.3}",
            VOLATILITY_EQUATIONS,
            STOCK_EQUATIONS,
            TWO_ASSETS,
            JUMPS,
            CHAIN,
            PAIRWISE,
            NON_INJECTIVE,
            NETWORK,
            "model: {type: auto-level}",
            "model: {type: auto-joint, values: [a, b]}",
            SEASONAL,
            "model: {type: structural, processSd: 0.2, noiseSd: 1, degreesOfFreedom: 4, seasons: [{period: 6, harmonics: 3, sd: 0.05}]}",
            "model: {type: structural, counts: true, processSd: 0.02, seasons: [{period: 7, harmonics: 1, sd: 0.01}]}",
            "model: {type: position, coordinates: 1, accelerationSd: 0.5, noiseSd: 1, initialSpeedSd: 2}",
            LEVEL,
            VOLATILITY,
            LEVERAGE,
            COUNTS,
            BETA,
            ARCH,
            KITAGAWA,
            SWITCHING,
            TARGET,
            SCALAR,
            FOUR_DIMENSIONS,
            "model: {type: local-level, processSd: 0.5, noiseSd: 1, degreesOfFreedom: 3}",
            "model: {type: local-trend, processSd: 0.3, slopeSd: 0.05, noiseSd: 1}",
            "model: {type: local-trend, processSd: 0.3, slopeSd: 0.05, noiseSd: 1, degreesOfFreedom: 5}",
            "model: {type: stochastic-volatility, mu: 0, phi: 0.9, sigma: 0.3, rho: -0.4, degreesOfFreedom: 6}",
            "model: {type: stochastic-volatility, mu: 0, phi: 0.9, sigma: 0.3, rho: -0.4, skew: -0.4, drift: 0.3}",
            "model: {type: poisson-counts, mu: 8, phi: 0.9, sigma: 0.02}");

    /** Settings that keep a filter quick, for tests that don't need it accurate. */
    private static final Map<String, String> QUICK = Map.of(
            "sir",
            ", particles: 100",
            "guided",
            ", particles: 100",
            "apf",
            ", particles: 100",
            "cgomsm",
            ", regimes: 2, samples: 1000, iterations: 2",
            "sqmc",
            ", particles: 64",
            "isir",
            ", particles: 12",
            "rbpf",
            ", particles: 6",
            "amortized",
            ", iterations: 3",
            "variational",
            ", train: false");

    private Examples() {}

    public static String scalarLinear(double transition, double processVariance, double noiseVariance) {
        return "model: {type: linear-gaussian, transition: %s, processCovariance: %s, observation: 1, noiseCovariance: %s}"
                .formatted(transition, processVariance, noiseVariance);
    }

    public static String quick(String filter) {
        return "filter: {type: " + filter + QUICK.getOrDefault(filter, "") + "}";
    }

    /** The rule, unless the filter refuses the model by name. */
    public static Optional<Rule> paired(String model, String filter, String... more) {
        try {
            return Optional.of(Runs.rule(Stream.concat(Stream.of(model, quick(filter)), Stream.of(more))
                    .toArray(String[]::new)));
        } catch (SettingException e) {
            assertThat(e).hasMessageContaining(filter).hasMessageFindingMatch("cannot|nodes");
            return Optional.empty();
        }
    }
}
