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
 * @param rule the rule's own settings
 * @param timed whether steps can span any time
 */
public record Recipe(String modelType, Model model, Settings rule, boolean timed, long seed, Extras extras) {
    /** The lag of a window that keeps every step, and so never fills. */
    public static final int WHOLE = Integer.MAX_VALUE;

    /**
     * What a rule's settings don't say.
     *
     * @param statistics those that the user added
     * @param hindsight whether every step is to be kept, for {@link Filter#hindsight}
     */
    public record Extras(List<Functional> statistics, Progress progress, boolean hindsight) {
        public static final Extras NONE = new Extras(List.of(), Progress.SILENT, false);
    }

    public Settings filter() {
        return rule.section("filter");
    }

    public Settings smoothing() {
        return rule.section("smoothing");
    }

    public Settings variance() {
        return rule.section("variance");
    }

    public String filterType() {
        return filter().text("type", model.onlyFilter().orElse("sir"));
    }

    /** The error for a filter that cannot run this model; {@code need} continues "needs". */
    public SettingException impossible(String need) {
        return filter().error(
                        "type",
                        "is " + filterType() + ", which cannot run this " + modelType + " model: it needs " + need);
    }

    /** Refuses an interval; {@code why} continues "cannot span gaps:". */
    public void refuseGaps(String why) {
        if (timed) {
            throw rule.error("interval", "is set, but the " + filterType() + " filter cannot span gaps: " + why);
        }
    }

    /** For a filter that no variance estimator covers. */
    public void noVariance() {
        if (!variance().text("type", "none").equals("none")) {
            throw variance()
                    .wrong(
                            "type",
                            "be none: " + filterType() + " has no Monte Carlo error that a single run can estimate");
        }
    }

    /** Reads the settings of a filter that smooths by a recursion of its own, and returns the lag or 0. */
    public int exactLag() {
        withoutParis();
        String type = smoothing().text("type", "exact");
        if (!type.equals("exact") && !type.equals("none")) {
            throw smoothing().wrong("type", "be exact or none: " + filterType() + " has no particles to sample from");
        }
        return type.equals("none") && !extras.hindsight ? 0 : lag();
    }

    /** For a filter that has no smoother. */
    public void noSmoothing() {
        withoutParis();
        if (extras.hindsight) {
            throw filter().error("type", "is " + filterType() + ", which has no smoother");
        }
        if (!smoothing().text("type", "none").equals("none") || smoothing().integer("lag", 0, Limits.MAX_LAG, 0) > 0) {
            throw rule.error("smoothing", "is set, but " + filterType() + " has no smoother");
        }
    }

    private void withoutParis() {
        noVariance();
        refuseStatistics();
        if (rule.has("learning")) {
            throw rule.error(
                    "learning",
                    "is set, but " + filterType() + " has no PaRIS statistics to learn from: use sir, guided or apf");
        }
    }

    public int lag() {
        int lag = smoothing().integer("lag", 0, Limits.MAX_LAG, 0);
        return extras.hindsight ? WHOLE : lag;
    }

    /** For a method that doesn't run PaRIS. */
    public void refuseStatistics() {
        if (!extras.statistics.isEmpty()) {
            throw smoothing()
                    .error(
                            "type",
                            "must be paris, on a particle filter, for the statistic "
                                    + extras.statistics.get(0).name());
        }
    }
}
