package dev.undercurrent.filters.internal.series;

import dev.undercurrent.filters.internal.estimate.EstimateShape;
import dev.undercurrent.filters.internal.filter.FilterFactory;
import dev.undercurrent.filters.internal.model.Model;
import dev.undercurrent.filters.internal.model.ParametricModel;

/**
 * A rule's settings, made ready to run.
 *
 * @param resetAfterLost how many lost ticks in a row lead to a fresh start, or 0 if none do
 * @param forecast how many steps ahead each estimate looks, or 0
 * @param runsUserCode whether a step calls a user's model or statistic
 * @param stateKind the same for rules that can continue from each other's filter state
 */
public record CompiledRule(
        Glob glob,
        long seed,
        TimeRules time,
        Transform transform,
        Outliers outliers,
        int resetAfterLost,
        ParametricModel parametric,
        FilterFactory filter,
        int forecast,
        boolean runsUserCode,
        String stateKind) {
    private static final long BYTES_AROUND_FILTER = 512;
    private static final long BYTES_PER_TIME = 32;

    public Model model() {
        return parametric.model();
    }

    /** Whether steps can span any time. */
    public boolean timed() {
        return time.interval().isPresent();
    }

    /** This rule with another model and filter, for which nothing is forecast. */
    public CompiledRule with(long otherSeed, ParametricModel model, FilterFactory otherFilter) {
        return new CompiledRule(
                glob,
                otherSeed,
                time,
                transform,
                outliers,
                resetAfterLost,
                model,
                otherFilter,
                0,
                runsUserCode,
                stateKind);
    }

    public CompiledRule withOutliers(Outliers others) {
        return new CompiledRule(
                glob,
                seed,
                time,
                transform,
                others,
                resetAfterLost,
                parametric,
                filter,
                forecast,
                runsUserCode,
                stateKind);
    }

    /** This rule for ticks that hold observations, all of which it uses as they are: with no transform, no gate and no fresh start. */
    public CompiledRule forObservations() {
        return new CompiledRule(
                glob,
                seed,
                time,
                Transform.NONE,
                Outliers.OFF,
                0,
                parametric,
                filter,
                forecast,
                runsUserCode,
                stateKind);
    }

    /** Roughly the memory of one series. */
    public long bytes() {
        return BYTES_AROUND_FILTER + BYTES_PER_TIME * filter.lag() + filter.bytes();
    }

    public EstimateShape estimateShape() {
        return new EstimateShape(
                model().components(),
                model().observationSize(),
                filter.regimes(),
                filter.lag() > 0,
                forecast > 0,
                filter.fields());
    }
}
