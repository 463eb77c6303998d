package dev.undercurrent.filters.internal.series;

import dev.undercurrent.filters.internal.filter.FilterFactory;
import dev.undercurrent.filters.internal.filter.estimate.Detail;
import dev.undercurrent.filters.internal.filter.estimate.EstimateShape;
import dev.undercurrent.filters.internal.filter.estimate.ForecastRequest;
import dev.undercurrent.filters.internal.model.Capability;
import dev.undercurrent.filters.internal.model.Model;
import dev.undercurrent.filters.internal.model.ParametricModel;
import dev.undercurrent.filters.internal.model.display.View;
import dev.undercurrent.filters.internal.series.events.EventDetector;
import dev.undercurrent.filters.internal.series.events.EventRules;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Optional;

/**
 * A rule's settings, made ready to run.
 *
 * @param resetAfterLost how many lost ticks in a row lead to a fresh start, or 0 if none do
 * @param runsUserCode whether a step calls a user's model or statistic
 * @param stateKind the same for rules that can continue from each other's filter state
 * @param cautions which of its settings do less than a user might think
 */
public record CompiledRule(
        Glob glob,
        long seed,
        TimeRules time,
        Preparation preparation,
        Outliers outliers,
        int resetAfterLost,
        ParametricModel parametric,
        FilterFactory filter,
        ForecastRequest forecast,
        EventRules events,
        Detail detail,
        boolean runsUserCode,
        String stateKind,
        List<String> cautions) {
    /** The heap of a series' clock, calendar and other parts, as measured with compressed references. */
    private static final long BYTES_AROUND_FILTER = 1100;

    private static final long BYTES_PER_TIME = 32;

    public Model model() {
        return parametric.model();
    }

    public Transform transform() {
        return preparation.transform();
    }

    /** The same for models whose states have the same components. */
    public String modelKind() {
        return model().components() + " " + model().regimes() + "/" + model().observationSize();
    }

    public View view() {
        return View.of(model(), preparation.angles());
    }

    /** Whether estimates say what was expected of each tick. */
    public boolean expects() {
        return events.expects() && model().has(Capability.GENERATIVE);
    }

    /** Why a forecast cannot be cumulative, if it cannot, as a clause for a message. */
    public Optional<String> whyNoSums() {
        if (transform() == Transform.LOG) {
            return Optional.of(
                    "under the transform log it would add up logarithms, and not the values. For a total, leave the transform out, and for growth use log-return");
        }
        if (!preparation.angles().isEmpty()) {
            return Optional.of("angles, latitudes and longitudes have no sum");
        }
        if (model().has(Capability.READS_LAST_OBSERVATION) && !model().has(Capability.FEEDBACK)) {
            return Optional.of("a step of this " + parametric.type()
                    + " model may depend on the value before it, so its paths cannot be simulated");
        }
        return filter.whyNoSums();
    }

    /** The zone of the series' calendar, and of the times in its messages. Only {@code auto-level} and {@code auto-joint} have another than UTC. */
    public ZoneId zone() {
        return model().find(Capability.UNKNOWN_NOISE).orElse(ZoneOffset.UTC);
    }

    /** Whether steps can span any time. */
    public boolean timed() {
        return time.interval().isPresent();
    }

    /** This rule with another model and filter, with no forecast and no events. */
    public CompiledRule with(long otherSeed, ParametricModel model, FilterFactory otherFilter) {
        return new CompiledRule(
                glob,
                otherSeed,
                time,
                preparation,
                outliers,
                resetAfterLost,
                model,
                otherFilter,
                ForecastRequest.NONE,
                EventRules.NONE,
                Detail.ALL,
                runsUserCode,
                stateKind,
                cautions);
    }

    public CompiledRule withOutliers(Outliers others) {
        return taking(preparation, others, resetAfterLost, forecast);
    }

    /** This rule with no forecast in its estimates. */
    public CompiledRule withoutForecast() {
        return taking(preparation, outliers, resetAfterLost, ForecastRequest.NONE);
    }

    /** This rule for ticks that hold observations, all of which it uses as they are: with no transform, no gate and no fresh start. */
    public CompiledRule forObservations() {
        return taking(preparation.done(), Outliers.OFF, 0, forecast);
    }

    private CompiledRule taking(
            Preparation otherPreparation,
            Outliers otherOutliers,
            int otherResetAfterLost,
            ForecastRequest otherForecast) {
        return new CompiledRule(
                glob,
                seed,
                time,
                otherPreparation,
                otherOutliers,
                otherResetAfterLost,
                parametric,
                filter,
                otherForecast,
                events,
                detail,
                runsUserCode,
                stateKind,
                cautions);
    }

    /** Roughly the memory of one series. */
    public long bytes() {
        return BYTES_AROUND_FILTER
                + BYTES_PER_TIME * filter.lag()
                + filter.bytes()
                + (events.on() ? EventDetector.bytes(model().observationSize()) : 0);
    }

    public EstimateShape estimateShape() {
        return new EstimateShape(
                view().components(),
                model().observationSize(),
                filter.regimes(),
                filter.lag() > 0,
                forecast,
                transform() == Transform.LOG,
                expects(),
                time.mute().any(),
                filter.fields());
    }
}
