package dev.undercurrent.filters.internal.fit;

import dev.undercurrent.filters.internal.io.settings.Durations;
import dev.undercurrent.filters.internal.model.Capability;
import dev.undercurrent.filters.internal.model.catalog.ModelTypes;
import dev.undercurrent.filters.internal.series.CompiledRule;
import dev.undercurrent.filters.internal.series.History;
import dev.undercurrent.filters.internal.series.rule.FilterTypes;
import dev.undercurrent.filters.internal.series.rule.RuleDefinition;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The time that one step stands for, in a rule that gives none.
 *
 * @param interval the one to give the rule
 * @param warning says that the rule needs one, where the fit may not choose it
 */
record IntervalChoice(Optional<String> interval, Optional<String> warning) {
    private static final IntervalChoice NONE = new IntervalChoice(Optional.empty(), Optional.empty());
    private static final Duration MONTH = Durations.YEAR.dividedBy(12);

    /**
     * Times are uneven if the gaps differ from the usual one by this share of it on average. Taking each as one step would then
     * change a random walk's variance by up to as much. The lengths of months, and a rare missing row, stay below it.
     */
    private static final double UNEVEN = 0.05;

    /**
     * The model's own unit of time if it has one, and otherwise the usual gap if the times are uneven.
     *
     * @param free whether the user's settings leave the length of a step open
     */
    static IntervalChoice of(CompiledRule rule, RuleDefinition entry, List<History> series, boolean free) {
        List<Duration> gaps = rule.timed() ? List.of() : gaps(series);
        if (gaps.isEmpty()) {
            return NONE;
        }
        Duration median = gaps.get(gaps.size() / 2);
        Optional<Duration> own = rule.model().find(Capability.USUAL_INTERVAL).map(choice -> choice.apply(tidy(median)));
        // A closed market is not time that passes, so the ticks of returns are their own clock.
        boolean gapsMatter = rule.model().has(Capability.SPANS_GAPS)
                && !ModelTypes.observesReturns(rule.parametric().type())
                && areUneven(gaps, median);
        String interval = Durations.format(own.orElse(tidy(median)));
        if (free && (own.isPresent() || gapsMatter) && filterSpansGaps(rule, entry)) {
            return new IntervalChoice(Optional.of(interval), Optional.empty());
        }
        return gapsMatter
                ? new IntervalChoice(
                        Optional.empty(),
                        Optional.of(
                                "the times are uneven, but each tick is taken as one step, however long its gap: to allow for the gaps, add interval: "
                                        + interval + " to the rule and fit again"))
                : NONE;
    }

    /** The gaps that are longer than zero, from the shortest. */
    private static List<Duration> gaps(List<History> series) {
        return series.stream()
                .map(History::ticks)
                .flatMap(ticks -> IntStream.range(1, ticks.size())
                        .boxed()
                        .flatMap(t -> ticks
                                .get(t - 1)
                                .time()
                                .flatMap(from -> ticks.get(t).time().map(to -> Duration.between(from, to)))
                                .stream()))
                .filter(gap -> gap.compareTo(Duration.ZERO) > 0)
                .sorted()
                .toList();
    }

    private static boolean areUneven(List<Duration> gaps, Duration median) {
        double departure = gaps.stream()
                .mapToDouble(gap -> Durations.seconds(gap.minus(median).abs()))
                .sum();
        return departure > UNEVEN * gaps.size() * Durations.seconds(median);
    }

    /** Whether any filter that the rule names could still run it with an interval. */
    private static boolean filterSpansGaps(CompiledRule rule, RuleDefinition entry) {
        Object type = entry.reader().section("filter").given().get("type");
        return !(type instanceof String name)
                || !FilterTypes.names().contains(name)
                || FilterTypes.canRun(name, rule.model(), true);
    }

    /** Months differ in length, so a month or a quarter is taken as its share of the year. */
    private static Duration tidy(Duration gap) {
        double months = Durations.seconds(gap) / Durations.seconds(MONTH);
        return months > 0.5 && Math.abs(months - Math.rint(months)) < 0.05
                ? MONTH.multipliedBy(Math.round(months))
                : Durations.rounded(gap);
    }
}
