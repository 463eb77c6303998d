package dev.undercurrent.bench;

import dev.undercurrent.filters.Progress;
import dev.undercurrent.filters.Rule;
import dev.undercurrent.filters.Simulator;
import dev.undercurrent.filters.Tick;
import dev.undercurrent.filters.internal.filter.BuildOptions;
import dev.undercurrent.filters.internal.model.ParametricModel;
import dev.undercurrent.filters.internal.model.emission.VolatilityEmission;
import dev.undercurrent.filters.internal.model.parameter.ParameterVector;
import dev.undercurrent.filters.internal.series.CompiledRule;
import dev.undercurrent.filters.internal.series.rule.RuleCompiler;
import dev.undercurrent.serdes.internal.config.Configuration;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A rule, and ticks drawn from its model. */
@SuppressWarnings("ArrayRecordComponent") // It is read while timing, and never changed or compared.
record Workload(Rule rule, Tick[] ticks) {
    static final String VOLATILITY =
            "model: {type: stochastic-volatility, mu: 0, phi: 0.975, sigma: 0.165, beta: 0.641}";
    static final String EQUATIONS = """
   model: {type: equations, parameters: {mu: 0, phi: 0.975, sigma: 0.165, beta: 0.641},
   initial: "x ~ normal(mu, sigma / sqrt(1 - phi^2))", transition: "x' ~ normal(mu + phi * (x - mu), sigma)",
   observation: "y ~ normal(0, beta * exp(x / 2))"}""";
    static final String CGOMSM = VOLATILITY + ", filter: {type: cgomsm, regimes: 5}";
    static final String KALMAN = "model: {type: local-level, processSd: 0.1, noiseSd: 1}, filter: kalman";
    static final String TRACKING =
            "model: {type: range-bearing, processSd: 0.1, rangeSd: 1, bearingSd: 0.02, initialMean: [100, 100, 0, 0], initialSd: [2, 2, 0.3, 0.3]}";
    static final String STRUCTURAL =
            "model: {type: structural, processSd: 0.1, slopeSd: 0.001, noiseSd: 1, seasons: [{period: 48, harmonics: 16, sd: 0.01}]}";
    static final String LEVEL =
            "model: {type: local-level, processSd: 40, noiseSd: 120, initialMean: 1000, initialSd: 300}";
    static final String SMC2 = LEVEL
            + ", prior: {processSd: 'lognormal(4.60517, 1)', noiseSd: 'lognormal(4.60517, 1)'}, filter: {type: sir, particles: 100}, learning: {type: smc2, particles: 200, moves: 3}";
    static final String AUTO_LEVEL = "model: auto-level";

    static final String AUTO_JOINT = "model: {type: auto-joint, values: [a, b, c, d, e, f, g, h]}";
    private static final int STEPS = 1 << 12;

    /** Over eleven years of half hours, so that nearly all steps have all three seasons. */
    private static final int SEASONAL_STEPS = 200_000;

    /** {@code settings} is the inside of a YAML flow mapping. */
    static Workload of(String settings) {
        Rule rule = rule(settings);
        ParametricModel model = compiled(rule).parametric();
        if (settings.equals(AUTO_LEVEL)) {
            return new Workload(rule, seasonal());
        }
        Supplier<double[]> values = Set.of("stochastic-volatility", "equations").contains(model.type())
                ? returns(model.values())
                : settings.equals(TRACKING) ? sightings() : new Simulator(rule, "workload", 1)::next;
        return new Workload(
                rule, Stream.generate(values).map(Tick::of).limit(STEPS).toArray(Tick[]::new));
    }

    /**
     * The volatility model by hand, without leverage. A simulator would first run the kernels on columns of one, and the JIT compiler would
     * size their loops for that, which it never does in a service.
     */
    private static Supplier<double[]> returns(ParameterVector values) {
        double mu = values.number("mu");
        double phi = values.number("phi");
        double sigma = values.number("sigma");
        double beta = values.number(VolatilityEmission.BETA);
        SplittableRandom random = new SplittableRandom(1);
        double[] state = {mu};
        return () -> {
            state[0] = mu + phi * (state[0] - mu) + sigma * random.nextGaussian();
            return new double[] {beta * Math.exp(state[0] / 2) * random.nextGaussian()};
        };
    }

    /** The range and the bearing of the {@link #TRACKING} model's target, by hand for the same reason. */
    private static Supplier<double[]> sightings() {
        SplittableRandom random = new SplittableRandom(1);
        double[] place = {100, 100};
        double[] velocity = {0, 0};
        return () -> {
            for (int axis = 0; axis < place.length; axis++) {
                double acceleration = 0.1 * random.nextGaussian();
                place[axis] += velocity[axis] + acceleration / 2;
                velocity[axis] += acceleration;
            }
            return new double[] {
                Math.hypot(place[0], place[1]) + random.nextGaussian(),
                Math.atan2(place[1], place[0]) + 0.02 * random.nextGaussian()
            };
        };
    }

    private static Tick[] seasonal() {
        SplittableRandom random = new SplittableRandom(1);
        return IntStream.range(0, SEASONAL_STEPS)
                .mapToObj(t -> Tick.of(5 * Math.sin(2 * Math.PI * t / 48) + random.nextGaussian())
                        .at(Instant.ofEpochSecond(1800L * t)))
                .toArray(Tick[]::new);
    }

    static Rule rule(String settings) {
        return Configuration.parse("benchmark", "series: [{" + settings + "}]", Map.of())
                .rules(Progress.SILENT)
                .all()
                .get(0);
    }

    static CompiledRule compiled(Rule rule) {
        return RuleCompiler.compile(rule.settings(), BuildOptions.PLAIN);
    }

    /** Writes a file with one value on each line. It goes back and forth through the ticks, so that it never jumps. */
    Path write(int lines) throws IOException {
        int length = ticks.length;
        Path file = Files.createTempFile("ticks", ".csv");
        file.toFile().deleteOnExit();
        return Files.write(
                file,
                IntStream.range(0, lines)
                        .map(t -> t / length % 2 == 0 ? t % length : length - 1 - t % length)
                        .mapToObj(t -> String.valueOf((float) ticks[t].values()[0]))
                        .toList());
    }

    /** The tick at a position of an endless round through many series, each at its own place in the data. */
    Tick tick(int position, int series) {
        return ticks[(position / series + 31 * (position % series)) % STEPS];
    }
}
