package dev.undercurrent.filters.internal.learning;

import dev.undercurrent.filters.internal.filter.Filter;
import dev.undercurrent.filters.internal.filter.Report;
import dev.undercurrent.filters.internal.model.DataSummary;
import dev.undercurrent.filters.internal.model.Step;
import dev.undercurrent.filters.internal.state.StateReader;
import dev.undercurrent.filters.internal.state.StateWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * A learning filter whose starting values were left out. It takes them from the moments of its first ticks, and runs
 * those ticks again whenever it has enough more to know better.
 */
public final class SelfStarting implements Filter {
    /** The starting values are settled after this many observations. */
    private static final int WARM_UP = 64;

    private static final int REVISED_AT_EVERY_TICK_UNTIL = 8;

    /** The observations of a warm-up, as their steps gave them. */
    private final List<Step> steps = new ArrayList<>();

    private final Function<IntFunction<DataSummary>, Filter> start;
    private Filter filter;
    private boolean settled;

    /** {@code start} makes a filter whose starting values suit the summary. */
    public SelfStarting(Function<IntFunction<DataSummary>, Filter> start) {
        this.start = start;
        filter = start.apply(DataSummary.UNKNOWN);
    }

    @Override
    public boolean advance(Step step, Predicate<Report> gate, Report report) {
        if (settled) {
            return filter.advance(step, gate, report);
        }
        List<double[]> observations = Stream.concat(steps.stream(), Stream.of(step))
                .flatMap(each -> Stream.ofNullable(each.observation()))
                .toList();
        int count = observations.size();
        Filter candidate = filter;
        if (step.observation() != null && (count <= REVISED_AT_EVERY_TICK_UNTIL || Integer.bitCount(count) == 1)) {
            candidate = start.apply(DataSummary.of(List.of(observations)));
            for (Step earlier : steps) {
                if (!candidate.advance(earlier, seen -> Double.isFinite(seen.logPredictive), new Report(false))) {
                    return false;
                }
            }
        }
        if (!candidate.advance(step, gate, report)) {
            return false;
        }
        filter = candidate;
        steps.add(step.copy());
        settled = count >= WARM_UP || steps.size() >= 4 * WARM_UP;
        if (settled) {
            steps.clear();
        }
        return true;
    }

    @Override
    public void forecast(Step step, int ahead, Report report) {
        filter.forecast(step, ahead, report);
    }

    @Override
    public List<Report> hindsight() {
        return filter.hindsight();
    }

    /** The warm-up follows the filter's own sections, so that a rule with starting values reads the same state. */
    @Override
    public void write(StateWriter out) {
        filter.write(out);
        if (!settled) {
            out.section("warm-up", body -> steps.forEach(step -> step.write(body)));
        }
    }

    @Override
    public void read(StateReader in) {
        filter.read(in);
        StateReader warmUp = in.sections().get("warm-up");
        settled = warmUp == null;
        while (warmUp != null && warmUp.hasMore()) {
            steps.add(Step.read(warmUp));
        }
    }
}
