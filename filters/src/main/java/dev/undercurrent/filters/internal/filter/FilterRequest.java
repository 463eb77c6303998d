package dev.undercurrent.filters.internal.filter;

import dev.undercurrent.filters.SettingException;
import dev.undercurrent.filters.internal.io.settings.RuleKeys;
import dev.undercurrent.filters.internal.io.settings.Settings;
import dev.undercurrent.filters.internal.model.Model;
import dev.undercurrent.filters.internal.model.ParametricModel;

/**
 * A rule's request for a filter: all that a {@link FilterType} has to make its factory from.
 *
 * @param filterType the filter's name
 * @param rule the rule's own settings
 * @param timed whether steps can span any time
 */
public record FilterRequest(
        String filterType, ParametricModel parametric, Settings rule, boolean timed, long seed, BuildOptions options) {
    /** The lag of a window that keeps every step, and so never fills. */
    public static final int WHOLE = Integer.MAX_VALUE;

    public Model model() {
        return parametric.model();
    }

    public String modelType() {
        return parametric.type();
    }

    public Settings filter() {
        return rule.section(RuleKeys.FILTER);
    }

    public Settings smoothing() {
        return rule.section(RuleKeys.SMOOTHING);
    }

    public Settings variance() {
        return rule.section(RuleKeys.VARIANCE);
    }

    /** The error for a filter that cannot run this model; {@code need} continues "needs". */
    public SettingException impossible(String need) {
        return filter().error(
                        "type",
                        "is " + filterType + ", which cannot run this " + modelType() + " model: it needs " + need);
    }

    /** For a filter that no variance estimator covers. */
    public void noVariance() {
        if (!variance().text("type", "none").equals("none")) {
            throw variance()
                    .wrong(
                            "type",
                            "be none: " + filterType + " has no Monte Carlo error that a single run can estimate");
        }
    }

    /** Reads the settings of a filter that smooths by a recursion of its own, and returns the lag or 0. */
    public int exactLag() {
        withoutParis();
        String type = smoothing().text("type", "exact");
        if (!type.equals("exact") && !type.equals("none")) {
            throw smoothing().wrong("type", "be exact or none: " + filterType + " has no particles to sample from");
        }
        return type.equals("none") && !options.keepsEveryStep() ? 0 : lag();
    }

    /** For a filter that has no smoother. */
    public void noSmoothing() {
        if (options.keepsEveryStep()) {
            throw filter().error("type", "is " + filterType + ", which has no smoother");
        }
        refuseSmoothing("has no smoother");
    }

    /** For a filter that smooths only a whole series. */
    public void noFixedLag() {
        refuseSmoothing("has no smoother for a stream: the smooth command needs no setting");
    }

    private void refuseSmoothing(String why) {
        withoutParis();
        if (!smoothing().text("type", "none").equals("none") || smoothing().get(RuleKeys.SMOOTHING_LAG) > 0) {
            throw rule.error("smoothing", "is set, but " + filterType + " " + why);
        }
    }

    private void withoutParis() {
        noVariance();
        refuseStatistics();
        if (rule.has(RuleKeys.LEARNING)) {
            throw rule.error(
                    "learning",
                    "is set, but " + filterType
                            + " has no PaRIS statistics to learn from: use sir, guided or apf, or learning: smc2");
        }
    }

    public int lag() {
        int lag = smoothing().get(RuleKeys.SMOOTHING_LAG);
        return options.keepsEveryStep() ? WHOLE : lag;
    }

    /** For a method that doesn't run PaRIS. */
    public void refuseStatistics() {
        if (!options.statistics().isEmpty()) {
            throw smoothing()
                    .error(
                            "type",
                            "must be paris, on a particle filter, for the statistic "
                                    + options.statistics().get(0).name());
        }
    }
}
