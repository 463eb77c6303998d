package dev.undercurrent.filters.internal.filter.autolevel;

import dev.undercurrent.filters.Marginal;
import dev.undercurrent.filters.Tick;
import dev.undercurrent.filters.internal.filter.Filter;
import dev.undercurrent.filters.internal.filter.estimate.Report;
import dev.undercurrent.filters.internal.filter.summary.NormalMixtures;
import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import dev.undercurrent.filters.internal.model.Bounds;
import dev.undercurrent.filters.internal.model.Step;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Smooths a whole series with any filter that learns its own parameters, and whose first component looks the same backwards in time,
 * as a level does. It needs to know nothing else about the filter, and keeps a few numbers for each step.
 *
 * <p>This is the two-filter formula. One pass forwards gives each state given the ticks up to it, one pass backwards gives it given
 * the later ones, and the two are combined by their precisions. Each pass starts with the parameters that the one before has learned.
 */
final class TwoWaySmoother implements Filter {
    /** Two passes that are this many standard deviations apart have a jump between them, and only one of them is right. */
    private static final double JUMP = 4;

    @SuppressWarnings("ArrayRecordComponent") // It is never changed or compared.
    private record Visit(Tick tick, double elapsed, double @Nullable [] observation) {}

    private final Supplier<Filter> filters;
    private final Bounds range;
    private final Filter filter;
    private final List<Visit> visits = new ArrayList<>();

    TwoWaySmoother(Supplier<Filter> filters, Bounds range) {
        this.range = range;
        this.filters = filters;
        filter = filters.get();
    }

    @Override
    public boolean advance(Step step, Predicate<Report> gate, Report report) {
        if (!filter.advance(step, gate, report)) {
            return false;
        }
        double[] y = step.observation();
        visits.add(new Visit(step.tick(), step.elapsed(), y == null ? null : y.clone()));
        return true;
    }

    @Override
    public List<Report> smoothAll() {
        int count = visits.size();
        Filter backward = successor(filter);
        @Nullable Marginal[] givenLater = new Marginal[count];
        boolean started = false;
        for (int t = count - 1; t >= 0; t--) {
            // The gap is taken first and the observation after it, so that the prediction between them can be read.
            if (started) {
                givenLater[t] =
                        take(backward, visits.get(t).tick, Step.Phase.CONTINUE, visits.get(t + 1).elapsed, null);
            }
            double[] y = visits.get(t).observation;
            if (y != null) {
                take(backward, visits.get(t).tick, started ? Step.Phase.CONTINUE : Step.Phase.START, 0, y);
                started = true;
            }
        }

        Filter forward = successor(backward);
        List<Report> reports = new ArrayList<>();
        for (int t = 0; t < count; t++) {
            Visit visit = visits.get(t);
            Step.Phase phase = t == 0 ? Step.Phase.START : Step.Phase.CONTINUE;
            Marginal soFar = take(forward, visit.tick, phase, visit.elapsed, visit.observation);
            reports.add(Report.of(
                    new Marginal[] {Limits.confine(combined(soFar, givenLater[t], visit.observation), range)},
                    new double[0]));
        }
        Collections.reverse(reports);
        // The newest step has no later ticks, so the filter's own estimate of it stands.
        return reports.subList(1, count);
    }

    private Filter successor(Filter learned) {
        Filter next = filters.get();
        next.inheritParameters(learned);
        return next;
    }

    private static Marginal take(Filter pass, Tick tick, Step.Phase phase, double elapsed, double @Nullable [] y) {
        Report report = new Report(false);
        pass.advance(new Step().at(0, 0, phase, elapsed).carrying(tick).observing(y), any -> true, report);
        return report.state[0];
    }

    private static Marginal combined(Marginal soFar, @Nullable Marginal later, double @Nullable [] y) {
        if (later == null) {
            return Report.normal(soFar.mean(), soFar.sd());
        }
        double apart = later.mean() - soFar.mean();
        double spread = StrictMath.hypot(soFar.sd(), later.sd());
        if (Math.abs(apart) <= JUMP * spread) {
            double share = soFar.sd() / spread;
            return Report.normal(soFar.mean() + share * share * apart, share * later.sd());
        }
        // The step lies on the side of the jump that is nearer to its own value, by the inverse squared distances.
        double nearer = y == null
                ? Math.sqrt(0.5)
                : Math.abs(y[0] - later.mean()) / StrictMath.hypot(y[0] - soFar.mean(), y[0] - later.mean());
        double weight = nearer * nearer;
        return NormalMixtures.marginal(
                new double[] {weight, 1 - weight},
                new double[] {soFar.mean(), later.mean()},
                new double[] {soFar.sd() * soFar.sd(), later.sd() * later.sd()},
                true);
    }

    @Override
    public boolean inheritParameters(Filter lost) {
        return lost instanceof TwoWaySmoother other && filter.inheritParameters(other.filter);
    }

    @Override
    public void forecast(Step step, List<Report> reports) {
        filter.forecast(step, reports);
    }

    @Override
    public void write(StateWriter out) {
        filter.write(out);
    }

    @Override
    public void read(StateReader in) {
        filter.read(in);
    }

    @Override
    public boolean reportsExpected() {
        return filter.reportsExpected();
    }
}
