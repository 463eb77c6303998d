package dev.undercurrent.filters.internal.fit;

import dev.undercurrent.filters.internal.catalog.Period;
import dev.undercurrent.filters.internal.model.Capability;
import dev.undercurrent.filters.internal.model.Model;
import dev.undercurrent.filters.internal.series.History;
import dev.undercurrent.filters.internal.settings.Durations;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Chooses the time that one step stands for, for a model that needs one and a rule that gives none. */
final class IntervalChoice {
    private static final Duration MONTH = Period.YEAR.dividedBy(12);

    private IntervalChoice() {}

    /** The model's own unit of time if it has one, and otherwise the usual gap. It is empty for ticks with no times. */
    static Optional<Duration> of(Model model, List<History> series) {
        List<Duration> gaps = series.stream()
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
        if (gaps.isEmpty()) {
            return Optional.empty();
        }
        return model.find(Capability.USUAL_INTERVAL).map(choice -> choice.apply(tidy(gaps.get(gaps.size() / 2))));
    }

    /** Months differ in length, so a month or a quarter is taken as its share of the year. */
    private static Duration tidy(Duration gap) {
        double months = Durations.seconds(gap) / Durations.seconds(MONTH);
        return months > 0.5 && Math.abs(months - Math.rint(months)) < 0.05
                ? MONTH.multipliedBy(Math.round(months))
                : Durations.rounded(gap);
    }
}
