package dev.undercurrent.filters.internal.filter;

import dev.undercurrent.filters.Progress;
import dev.undercurrent.filters.SettingException;
import dev.undercurrent.filters.internal.model.Functional;
import dev.undercurrent.filters.internal.model.Limits;
import dev.undercurrent.filters.internal.model.Model;
import dev.undercurrent.filters.internal.settings.Settings;
import java.util.List;

/**
 * All that a {@link Method} is made from.
 *
 * @param rule the rule's own settings, for errors about them
 * @param statistics those that the user added
 * @param timed whether steps can span any time
 */
public record Recipe(
        String modelType,
        Model model,
        Settings rule,
        Settings filter,
        Settings smoothing,
        Settings variance,
        List<Functional> statistics,
        boolean timed,
        long seed,
        Progress progress) {

    /** The error for a filter that cannot run this model; {@code need} continues "needs". */
    public SettingException impossible(String need) {
        return filter.error(
                "type",
                "is " + filter.text("type") + ", which cannot run this " + modelType + " model: it needs " + need);
    }

    /** Reads the smoothing and variance settings of a filter without particles, and returns the lag or 0. */
    public int exactLag() {
        String name = filter.text("type");
        if (!variance.text("type", "none").equals("none")) {
            throw variance.wrong("type", "be none: " + name + " has no Monte Carlo error");
        }
        String type = smoothing.text("type", "exact");
        if (!type.equals("exact") && !type.equals("none")) {
            throw smoothing.wrong("type", "be exact or none: " + name + " has no particles to sample from");
        }
        refuseStatistics();
        return type.equals("none") ? 0 : lag();
    }

    public int lag() {
        return smoothing.integer("lag", 0, Limits.MAX_LAG, 0);
    }

    /** For a method that doesn't run PaRIS. */
    public void refuseStatistics() {
        if (!statistics.isEmpty()) {
            throw smoothing.wrong(
                    "type",
                    "be paris, on a particle filter, for the statistic "
                            + statistics.get(0).name());
        }
    }
}
