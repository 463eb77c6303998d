package dev.undercurrent.filters;

import dev.undercurrent.filters.internal.filter.BuildOptions;
import dev.undercurrent.filters.internal.series.CompiledRule;
import dev.undercurrent.filters.internal.series.History;
import dev.undercurrent.filters.internal.series.HistorySmoother;
import dev.undercurrent.filters.internal.series.rule.RuleCompiler;
import java.util.ArrayList;
import java.util.List;

/** The estimate of every step of a series given all of its ticks, as the {@code smooth} command gives it. */
public final class SmoothedSeries {
    private final List<Estimate> estimates;
    private final List<RejectedTick> rejected;

    private SmoothedSeries(List<Estimate> estimates, List<RejectedTick> rejected) {
        this.estimates = estimates;
        this.rejected = rejected;
    }

    /**
     * Smooths a series. A particle filter needs about 16 bytes for each particle and tick.
     *
     * @throws SettingException if the rule's filter has no smoother
     * @throws IllegalStateException if your own model throws, with that exception as its cause
     */
    public static SmoothedSeries of(String series, Rule rule, List<Tick> ticks) {
        return of(series, RuleCompiler.compile(rule.settings(), BuildOptions.FOR_SMOOTHING), ticks);
    }

    /** As {@link #of(String, Rule, List)}, by another method than the filter's own. */
    public static SmoothedSeries of(String series, Rule rule, List<Tick> ticks, SmoothingMethod method) {
        return of(series, RuleCompiler.toSmooth(rule.settings(), method, Progress.SILENT), ticks);
    }

    private static SmoothedSeries of(String series, CompiledRule rule, List<Tick> ticks) {
        List<RejectedTick> rejected = new ArrayList<>();
        History history = RejectedTick.sift(series, rule, ticks, rejected);
        return new SmoothedSeries(HistorySmoother.smooth(history, () -> {}), List.copyOf(rejected));
    }

    /** One estimate for each tick that was accepted, in time order. Its state and regimes use later ticks too. */
    public List<Estimate> estimates() {
        return estimates;
    }

    /** The other ticks. */
    public List<RejectedTick> rejected() {
        return rejected;
    }
}
