package dev.undercurrent.filters;

import dev.undercurrent.filters.internal.series.CompiledRule;
import dev.undercurrent.filters.internal.series.History;
import java.util.List;

/**
 * A tick of a history that a series would reject, and that was therefore left out.
 *
 * @param series the series' name
 * @param index the tick's place in that series' list, from 0
 * @param rejection why
 */
public record RejectedTick(String series, int index, Rejection rejection) {
    /** The history of the ticks that a rule accepts. The others are added to {@code rejected}. */
    static History sift(String series, CompiledRule rule, List<Tick> ticks, List<RejectedTick> rejected) {
        History history = new History(series, rule, "tick");
        int index = 0;
        for (Tick tick : ticks) {
            int place = index++;
            history.accept(tick, place)
                    .ifPresent(rejection -> rejected.add(new RejectedTick(series, place, rejection)));
        }
        return history;
    }
}
