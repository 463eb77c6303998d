package dev.undercurrent.filters.internal.model;

import dev.undercurrent.filters.internal.math.Covariance;
import dev.undercurrent.filters.internal.math.LinearMap;
import dev.undercurrent.filters.internal.math.Matrices;
import dev.undercurrent.filters.internal.settings.Range;
import dev.undercurrent.filters.internal.settings.Settings;
import java.util.List;
import java.util.Optional;
import org.ejml.data.DMatrixRMaj;

/** A level with a wandering slope: level′ = level + slope + processSd·U, slope′ = slope + slopeSd·U′. */
final class LocalTrend extends LinearModel {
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
        double level = Math.max(n * levelVariance + both * (2 * n - 1) / 3, both * (n - 1) / 2);
        return new LinearTransition(new LinearMap(
                new DMatrixRMaj(new double[][] {{1, n}, {0, 1}}),
                Matrices.column(0, 0),
                new Covariance(new DMatrixRMaj(new double[][] {{level, both}, {both, slope}}))));
    }

    @Override
    public LinearTransition transition(Step step) {
        return step.elapsed() == 1 ? oneStep : over(step.elapsed());
    }

    @Override
    public Optional<String> whyNoGaps() {
        return Optional.empty();
    }
}
