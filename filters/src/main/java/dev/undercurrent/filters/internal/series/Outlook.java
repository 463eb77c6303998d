package dev.undercurrent.filters.internal.series;

import dev.undercurrent.filters.Tick;
import dev.undercurrent.filters.internal.model.Step;
import dev.undercurrent.filters.internal.series.calendar.Timetable;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/** The times and inputs of the steps that a series has yet to take. */
final class Outlook implements Step.Future {
    private final TimeRules rules;
    private final Timetable times;
    private final List<double[]> inputs;

    /** {@code inputs} are those of each step from the next on. The last hold for all later steps. */
    Outlook(TimeRules rules, Timetable times, List<double[]> inputs) {
        this.rules = rules;
        this.times = times;
        this.inputs = inputs;
    }

    Optional<Instant> time(int step) {
        return times.time(step);
    }

    @Override
    public Tick tick(int step) {
        Tick blank = Tick.of().drivenBy(inputs.get(Math.max(0, Math.min(step, inputs.size()) - 1)));
        return time(step).map(blank::at).orElse(blank);
    }

    @Override
    public double elapsed(int from, int to) {
        if (rules.interval().isEmpty()) {
            return to - from;
        }
        Instant start = time(from).orElse(null);
        Instant end = time(to).orElse(null);
        return start == null || end == null ? to - from : rules.steps(start, end);
    }
}
