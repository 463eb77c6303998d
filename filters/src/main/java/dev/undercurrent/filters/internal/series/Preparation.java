package dev.undercurrent.filters.internal.series;

import dev.undercurrent.filters.internal.io.settings.Settings;
import dev.undercurrent.filters.internal.model.Capability;
import dev.undercurrent.filters.internal.model.Model;
import dev.undercurrent.filters.internal.model.ParametricModel;
import dev.undercurrent.filters.internal.model.display.Angles;

/** How a rule turns a tick's values into its model's observation.
 *
 * @param scalesByGap whether a return is divided by the root of the gap that it spans
 */
public record Preparation(Transform transform, boolean scalesByGap, Angles angles) {
    /** The preparation that the rule's transform and its model call for. */
    public static Preparation from(Transform transform, Settings rule, ParametricModel parametric, boolean timed) {
        Model model = parametric.model();
        Angles angles = model.find(Angles.OF_MODEL).orElse(Angles.NONE);
        if (!angles.isEmpty() && transform != Transform.NONE) {
            throw rule.wrong("transform", "be none for latitudes and longitudes");
        }
        if (transform == Transform.ANGLE) {
            angles = Angles.directions(
                    model.find(Capability.LOCATION)
                            .orElseThrow(() -> rule.error(
                                    "transform",
                                    "is angle, but this " + parametric.type() + " model cannot follow a direction: "
                                            + model.whyNot(Capability.LOCATION).orElseThrow())),
                    model.observationSize());
        }
        if (transform == Transform.RATE && model.observesCounts()) {
            throw rule.error(
                    "transform",
                    "is rate, which gives fractions, but this model takes counts. If no tick is ever lost, use difference, and otherwise a model of real values");
        }
        boolean scalesByGap = model.has(Capability.SCALED_BY_GAP);
        if (scalesByGap && !timed) {
            throw rule.error(
                    "interval", "is missing, but scaleByGap needs the time that one step stands for, such as 1s");
        }
        return new Preparation(transform, scalesByGap, angles);
    }

    /** Whether an observation depends on the gap that it spans. */
    boolean dividesByGap() {
        return scalesByGap || transform == Transform.RATE;
    }

    /** This preparation for values that have been through it already. */
    Preparation done() {
        return new Preparation(Transform.NONE, false, angles);
    }
}
