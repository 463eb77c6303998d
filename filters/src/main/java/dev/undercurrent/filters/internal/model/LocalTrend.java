package dev.undercurrent.filters.internal.model;

import dev.undercurrent.filters.internal.math.Covariance;
import dev.undercurrent.filters.internal.math.LinearMap;
import dev.undercurrent.filters.internal.math.Matrices;
import dev.undercurrent.filters.internal.settings.Range;
import dev.undercurrent.filters.internal.settings.Settings;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;

/** A level with a wandering slope: level′ = level + slope + processSd·U, slope′ = slope + slopeSd·U′. */
final class LocalTrend extends LinearModel {
    private final Level level;
    private final double levelVariance;
    private final double slopeVariance;
    private final LinearTransition oneStep;

    LocalTrend(Settings settings) {
        this(Level.from(settings, 2), settings.number("slopeSd", Range.NOT_NEGATIVE), settings);
    }

    private LocalTrend(Level level, double slopeSd, Settings settings) {
        super(
                List.of("level", "slope"),
                prior(level, settings),
                level.initialMean().isEmpty(),
                level.observation(),
                level.emission());
        this.level = level;
        levelVariance = level.processSd() * level.processSd();
        slopeVariance = slopeSd * slopeSd;
        oneStep = over(1);
    }

    private static LinearMap prior(Level level, Settings settings) {
        double slope = settings.number("initialSlope", Range.ANY, 0);
        double slopeSd = settings.number(
                "initialSlopeSd",
                Range.NOT_NEGATIVE,
                level.observation().noise().sd(0));
        return LinearMap.constant(
                Matrices.column(level.initialMean().orElse(0), slope), Covariance.ofSds(level.initialSd(), slopeSd));
    }

    /** The sum of n steps' noise, whose closed form also serves for fractions of a step. */
    private LinearTransition over(double n) {
        double slope = n * slopeVariance;
        double both = slope * (n - 1) / 2;
        // Within one step, a level with almost no noise of its own needs the floor to keep the matrix a covariance.
        double total = Math.max(n * levelVariance + both * (2 * n - 1) / 3, both * (n - 1) / 2);
        return new LinearTransition(new LinearMap(
                new DMatrixRMaj(new double[][] {{1, n}, {0, 1}}),
                Matrices.column(0, 0),
                new Covariance(new DMatrixRMaj(new double[][] {{total, both}, {both, slope}}))));
    }

    @Override
    public LinearTransition transition(Step step) {
        return step.elapsed() == 1 ? oneStep : over(step.elapsed());
    }

    @Override
    public Optional<String> whyNoGaps() {
        return Optional.empty();
    }

    @Override
    public Optional<EmStep> learning(boolean timed) {
        List<Functional> statistics = new ArrayList<>(level.noiseStatistics());
        statistics.addAll(List.of(
                EmStep.share("steps", EmStep::regular),
                EmStep.term("change", EmStep::regular, Level.squaredChange(0, 1)),
                EmStep.term("slope change", EmStep::regular, Level.squaredChange(1, -1))));
        return Optional.of(new EmStep(
                statistics,
                s -> new TreeMap<>(Map.of(
                        "noiseSd",
                        EmStep.sd(s[1], s[0]),
                        "processSd",
                        EmStep.sd(s[3], s[2]),
                        "slopeSd",
                        EmStep.sd(s[4], s[2])))));
    }

    static List<Parameter> parameters(Settings settings, IntFunction<DataSummary> data) {
        return Stream.concat(
                        Level.parameters(settings, data).stream(),
                        Stream.of(Parameter.positive(
                                "slopeSd", 0.1 * Math.sqrt(data.apply(0).changeVariance()))))
                .toList();
    }
}
