package dev.undercurrent.filters.internal.series;

import dev.undercurrent.filters.Event;
import dev.undercurrent.filters.Marginal;
import dev.undercurrent.filters.Rejection;
import dev.undercurrent.filters.Status;
import dev.undercurrent.filters.Tick;
import dev.undercurrent.filters.internal.filter.Filter;
import dev.undercurrent.filters.internal.filter.estimate.Report;
import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import dev.undercurrent.filters.internal.model.Capability;
import dev.undercurrent.filters.internal.model.Fault;
import dev.undercurrent.filters.internal.model.Step;
import dev.undercurrent.filters.internal.model.display.Angles;
import java.time.Instant;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Steps one series' filter through ticks that are already in order, and keeps it usable whatever their values. */
public final class Tracker {
    private final CompiledRule rule;
    private final boolean full;
    private SeriesState state;

    /** Without {@code full}, reports hold only means, standard deviations and the likelihood. */
    public Tracker(CompiledRule rule, long key, boolean full) {
        this.rule = rule;
        this.full = full;
        state = new SeriesState(rule, key);
    }

    public Optional<Rejection> whyUnusable(Tick tick) {
        return state.observations.whyUnusable(tick);
    }

    /** Takes a step with a tick against which {@link #whyUnusable} has just found nothing. */
    public Report step(Tick tick) {
        Instant time = timeOf(tick);
        state.step.carrying(tick);
        return finish(assimilate(state.observations.values(tick), state.clock.elapsed(time)), tick, time);
    }

    /**
     * Takes a step with a tick that was accepted some steps ago. If it is no longer usable, since the value that its
     * difference starts from or the rule has changed, it counts as an outlier.
     */
    public Report stepAccepted(Tick tick) {
        if (whyUnusable(tick).isEmpty()) {
            return step(tick);
        }
        Tick blank = tick.withValues().drivenBy(new double[rule.model().inputSize()]);
        state.step.carrying(blank);
        state.observations.pass(state.clock.elapsed(timeOf(tick)));
        return finish(refuse(blank(), state.clock.elapsed(timeOf(tick))), blank, timeOf(tick));
    }

    /** Stands in for a step that failed: the filter is given up, and starts afresh at the next tick. */
    Report abandon(Tick tick) {
        state.retireFilter();
        state.resetUnreported = false;
        Report report = blank();
        report.status = Status.RESET;
        report.lostTrack = true;
        return conclude(report, timeOf(tick));
    }

    private Report blank() {
        return full ? new Report(rule.detail()) : new Report(false);
    }

    private static @Nullable Instant timeOf(Tick tick) {
        return tick.time().orElse(tick.received().orElse(null));
    }

    /** Adds what concerns the series as a whole to the filter's report. */
    private Report finish(Report attempt, Tick tick, @Nullable Instant time) {
        String fault = faultOf(attempt);
        Report report = attempt.finite() ? attempt : startAfterOverflow(tick);
        report.fault = fault;
        report.lostTrack |= fault != null;
        state.step.forgetFault();
        state.observations.unscale(report);
        boolean expects = full && rule.expects();
        if (!expects || !report.finite(report.expected)) {
            report.expected = Report.NO_MARGINALS;
        }
        report.surprise = expects ? Expectation.surprise(report) : Double.NaN;
        if (state.resetUnreported) {
            report.status = Status.RESET;
            state.resetUnreported = false;
        }
        if (!Double.isNaN(report.logPredictive)) {
            state.logLikelihood += report.logPredictive;
        }
        report.logLikelihood = state.logLikelihood;
        report.lostTrack |= state.recovery.trackLost();
        if (!rule.preparation().angles().isEmpty() && report.state.length > 0) {
            state.step.from(
                    Arrays.stream(report.state).mapToDouble(Marginal::mean).toArray());
        }
        if (rule.forecast().steps() > 0 && state.filter != null) {
            Forecaster.add(state.filter, state.step, rule.forecast(), report);
        }
        return conclude(report, time);
    }

    /** Particles that leave a domain simply get no weight, so a fault counts only if the step came to nothing. */
    private @Nullable String faultOf(Report attempt) {
        Fault fault = state.step.fault().orElse(null);
        return fault != null && (!attempt.finite() || (fault.share() == 1 && attempt.status == Status.OUTLIER))
                ? fault.describe()
                : null;
    }

    private Report conclude(Report report, @Nullable Instant time) {
        state.step.end();
        state.clock.stamp(report, time);
        if (full && state.eventDetector != null) {
            state.eventDetector.inspect(report);
        }
        return report;
    }

    /** The event for a silence after the latest step, unless the rule asks for none or it has been given. */
    public Optional<Event> silence(String name) {
        long step = state.clock.number() - 1;
        return Optional.ofNullable(state.eventDetector)
                .flatMap(eventDetector -> eventDetector.silenceAfter(step))
                .map(sentence -> new Event(name, step, state.clock.latest(), Event.Kind.SILENT, sentence));
    }

    /** Gives the tick to a fresh filter, or leaves the series without one if that overflows too. It inherits nothing, as the old filter has already learned from the step that overflowed. */
    private Report startAfterOverflow(Tick tick) {
        state.discardFilter();
        // The first attempt has used the values, whose difference from themselves would be a false zero.
        state.observations.forget();
        Report report = assimilate(state.observations.values(tick), 1);
        if (report.finite()) {
            return report;
        }
        state.discardFilter();
        return blank();
    }

    private Report assimilate(double[] values, double elapsed) {
        state.observations.pass(elapsed);
        double[] y = state.observations.of(values);
        Report report = blank();
        boolean overflows = Observations.exceed(values, Observations.LARGEST_VALUE);
        if (y != null && !(overflows && Observations.exceed(y, Double.MAX_VALUE))) {
            report.observed = y;
        }
        if (overflows) {
            return refuse(report, elapsed);
        }
        if (y == null) {
            state.observations.use(values);
            return predict(report, Status.MISSING, elapsed);
        }
        if (!state.observations.possible(y)) {
            state.observations.setAside(values);
            return refuse(report, elapsed);
        }
        unwrap(y, elapsed);
        expect(elapsed, report);
        if (state.recovery.triesFreshStart()) {
            return freshOrLost(values, y, elapsed, report);
        }
        if (advance(elapsed, y, rule.outliers(), report)) {
            return used(values, report);
        }
        state.observations.refused(values);
        Report restarted = state.recovery.restartsOnRefusal() ? restart(values, y) : null;
        return restarted != null ? restarted : refuse(report, elapsed);
    }

    /** Notes what the filter expects of the step that it is about to take, if that is wanted and it does not say so itself. */
    private void expect(double elapsed, Report report) {
        if (!full || !rule.expects() || (state.filter != null && state.filter.reportsExpected())) {
            return;
        }
        if (state.filter != null) {
            report.expected = Expectation.of(state.filter, stepAt(Step.Phase.CONTINUE, elapsed, null));
        } else if (!rule.model().has(Capability.CENTRED_PRIOR)) {
            report.expected = Expectation.ofFirst(rule.model(), stepAt(Step.Phase.START, elapsed, null));
        }
        if (report.expected.length > 0) {
            Expectation.moveBeside(report, rule.model().emission(state.step));
        }
    }

    /** Moves any angles next to the prediction. */
    private void unwrap(double[] y, double elapsed) {
        Angles angles = rule.preparation().angles();
        if (!angles.isEmpty()) {
            Step step = stepAt(state.filter == null ? Step.Phase.START : Step.Phase.CONTINUE, elapsed, null);
            angles.unwrap(
                    y, rule.model().find(Capability.LOCATION).orElseThrow().expected(step));
        }
    }

    private Report used(double[] values, Report report) {
        state.observations.use(values);
        state.recovery.observationUsed(report);
        return report;
    }

    /** Gives the tick to a fresh filter, and keeps whichever of that and the lost one predicted it better. */
    private Report freshOrLost(double[] values, double[] y, double elapsed, Report report) {
        state.recovery.triedFreshStart();
        Filter fresh = state.successorOf(state.filter);
        Report started = blank();
        started.observed = y;
        boolean usable = fresh.advance(stepAt(Step.Phase.RESTART, 1, y), Outliers.OFF, started);
        Predicate<Report> better = lost -> !usable || lost.logPredictive > started.logPredictive;
        if (advance(elapsed, y, rule.outliers().and(better), report)) {
            return used(values, report);
        }
        if (!usable) {
            return refuse(report, elapsed);
        }
        state.discardFilter();
        keep(fresh, y);
        return used(values, started);
    }

    /** Starts afresh at the values, if a fresh filter can take them. */
    private @Nullable Report restart(double[] values, double[] y) {
        Report report = blank();
        if (rule.transform().differencing()) {
            // The difference is from a level that the series has left, so the values are only a new start.
            state.retireFilter();
            state.observations.use(values);
            return predict(report, Status.RESET, 1);
        }
        Filter fresh = state.successorOf(state.filterToInherit());
        report.observed = y;
        if (!fresh.advance(stepAt(Step.Phase.RESTART, 1, y), Outliers.OFF, report)) {
            return null;
        }
        state.discardFilter();
        keep(fresh, y);
        return report;
    }

    private Report refuse(Report report, double elapsed) {
        report.logPredictive = Double.NaN;
        predict(report, Status.OUTLIER, elapsed);
        state.recovery.observationRefused();
        return report;
    }

    private Report predict(Report report, Status status, double elapsed) {
        report.status = status;
        if (report.expected.length == 0) {
            expect(elapsed, report);
        }
        if (state.filter != null || !rule.model().has(Capability.CENTRED_PRIOR)) {
            advance(elapsed, null, rule.outliers(), report);
        }
        return report;
    }

    /** Steps the series' filter, or its first one. Returns false, with nothing changed, if the gate refuses the observation. */
    private boolean advance(double elapsed, double @Nullable [] y, Predicate<Report> gate, Report report) {
        Filter filter = state.filter == null ? state.successorOf(state.predecessor) : state.filter;
        Step step = stepAt(state.filter == null ? Step.Phase.START : Step.Phase.CONTINUE, elapsed, y);
        if (!filter.advance(step, gate, report)) {
            return false;
        }
        keep(filter, y);
        return true;
    }

    private Step stepAt(Step.Phase phase, double elapsed, double @Nullable [] y) {
        return state.step.at(state.key, state.clock.number(), phase, elapsed).observing(y);
    }

    private void keep(Filter filter, double @Nullable [] y) {
        // Storing even the same reference would pay the write barrier that Slot avoids.
        if (!filter.equals(state.filter)) {
            state.filter = filter;
            state.predecessor = null;
        }
        state.step.after(y);
    }

    /** Forgets everything but the number of the step. */
    public void forget() {
        state.discardFilter();
        state.observations.forget();
        state.recovery.forget();
        state.clock.forgetTime();
        state.forgetEvents();
    }

    /** Counts steps that are not taken. */
    void skip(long steps) {
        state.clock.skip(steps);
    }

    public void write(StateWriter out) {
        state.write(out);
    }

    /** Replaces all of its state by a stored one. */
    public void read(StateReader in) {
        state = new SeriesState(rule, state.key);
        state.read(in);
    }

    /** The filter, which is another after each reset. */
    @Nullable
    Filter filter() {
        return state.filter;
    }
}
