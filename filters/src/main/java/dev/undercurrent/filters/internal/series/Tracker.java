package dev.undercurrent.filters.internal.series;

import dev.undercurrent.filters.Event;
import dev.undercurrent.filters.ForecastQuery;
import dev.undercurrent.filters.Incident;
import dev.undercurrent.filters.Rejection;
import dev.undercurrent.filters.SeriesSummary;
import dev.undercurrent.filters.Status;
import dev.undercurrent.filters.Tick;
import dev.undercurrent.filters.internal.filter.Filter;
import dev.undercurrent.filters.internal.filter.estimate.Probe;
import dev.undercurrent.filters.internal.filter.estimate.Report;
import dev.undercurrent.filters.internal.filter.estimate.Trouble;
import dev.undercurrent.filters.internal.io.settings.Durations;
import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import dev.undercurrent.filters.internal.math.Matrices;
import dev.undercurrent.filters.internal.model.Capability;
import dev.undercurrent.filters.internal.model.display.Angles;
import dev.undercurrent.filters.internal.series.Restart.Cause;
import dev.undercurrent.filters.internal.series.events.OpenIncidents;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Steps one series' filter through ticks that are already in order, and keeps it usable whatever their values. A step has five parts:
 *
 * <ol>
 *   <li>Prepare: {@link Observations} turns the tick's values into the model's observation.
 *   <li>Predict: {@link Expectation} notes what the filter expects of it.
 *   <li>Update or refuse: the filter takes the observation, unless {@link Outliers} finds it too improbable.
 *   <li>Recover: a filter that is lost, refuses everything or overflows makes way for a fresh one, by a {@link Restart}.
 *   <li>Report: {@link Reporting} adds what concerns the series as a whole.
 * </ol>
 */
public final class Tracker {
    private final CompiledRule rule;
    private final boolean full;
    private final OpenIncidents incidents = new OpenIncidents();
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

    /**
     * Steps a tick that has just come. If that throws, the series stays as it was. A checked exception counts too, since other JVM
     * languages throw them undeclared, and so does a failed assertion.
     *
     * @throws StepFailedException if the tick has to be rejected
     */
    public Report stepNew(Tick tick, FailureReporter failures) {
        try {
            // What can throw in a built-in model is a special function at an extreme value. That is while the
            // observation is weighed, when a filter has changed nothing yet, so there is nothing to undo.
            return failures.stepped(tick, rule.runsUserCode() ? stepOrRollBack(tick) : step(tick));
        } catch (Exception | AssertionError e) {
            throw new StepFailedException(failures.failed(tick, e, false));
        }
    }

    /** A user's code is also called by smoothers and forecasts, when part of the state has already moved on. */
    private Report stepOrRollBack(Tick tick) {
        try (StateWriter.Draft before = StateWriter.draft(this::write)) {
            try {
                return step(tick);
            } catch (Exception | AssertionError e) {
                read(new StateReader(before.bytes()));
                throw e;
            }
        }
    }

    /** Steps a tick that was held. It can no longer be rejected, and would fail again and again, so if that throws, the series restarts. */
    public Report stepHeld(Tick tick, FailureReporter failures) {
        try {
            return failures.stepped(tick, stepAccepted(tick));
        } catch (Exception | AssertionError e) {
            failures.failed(tick, e, true);
            new Restart(state, Cause.FAILURE).commit();
            Report report = blank();
            report.lostTrack = true;
            state.clock.reach(timeOf(tick));
            return Reporting.close(state, incidents, report, timeOf(tick));
        }
    }

    /**
     * Takes a step with a tick that was accepted some steps ago. If it is no longer usable, since the value that its
     * difference starts from or the rule has changed, it counts as an outlier.
     */
    Report stepAccepted(Tick tick) {
        return whyUnusable(tick).isEmpty()
                ? step(tick)
                : step(tick.withValues().drivenBy(new double[rule.model().inputSize()]), Status.OUTLIER);
    }

    /** Takes a step with a tick against which {@link #whyUnusable} has just found nothing. */
    public Report step(Tick tick) {
        return step(tick, Status.MISSING);
    }

    /** {@code ifEmpty} is the status of a tick that gives no observation. */
    private Report step(Tick tick, Status ifEmpty) {
        Instant time = timeOf(tick);
        state.step.carrying(tick);
        state.observations.begin(
                tick, tick.counter().isEmpty() ? null : state.clock.latest().orElse(null));
        Report attempt = assimilate(tick, state.clock.elapsed(time), ifEmpty);
        String fault = Reporting.faultOf(state.step, attempt);
        Report report = attempt.finite() ? attempt : recoverFromOverflow(tick);
        report.window = tick.window().orElse(null);
        state.reach(tick, time);
        Reporting.complete(rule, state, report, fault);
        return Reporting.close(state, incidents, report, time);
    }

    /** Prepares the observation, predicts it, and updates the filter with it or else recovers. */
    private Report assimilate(Tick tick, double elapsed, Status ifEmpty) {
        Report report = blank();
        if (full && state.eventDetector != null) {
            report.time = timeOf(tick);
            report.lessons = state.eventDetector.lessons();
        }
        double[] values = state.observations.values(tick);
        double[] y = state.observations.prepare(values, elapsed, ifEmpty, report);
        predict(y, elapsed, report);
        if (rule.time().mute().covers(timeOf(tick))) {
            return advanceMuted(y == null ? null : values, elapsed, report);
        }
        if (y == null) {
            return advanceUnobserved(report.status, elapsed, report);
        }
        // A filter that has long been lost keeps its place only if it predicts the observation better than a fresh one.
        Restart rival = state.recovery.triesFreshStart() ? new Restart(state, Cause.LOST_TRACK) : null;
        Predicate<Report> gate = rule.outliers();
        if (rival != null && rival.tryOn(y, blank())) {
            gate = gate.and(rival::losesTo);
        }
        if (advance(y, elapsed, gate, report)) {
            return used(values, report);
        }
        Report restarted = rival != null ? recoverFromLostTrack(rival, values) : recoverFromOutliers(values, y);
        return restarted != null ? restarted : advanceUnobserved(Status.OUTLIER, elapsed, report);
    }

    /** Moves any angles next to their prediction, and notes what is expected of the step, if that is wanted and the filter does not say. */
    private void predict(double @Nullable [] y, double elapsed, Report report) {
        Angles angles = rule.preparation().angles();
        if (y != null && !angles.isEmpty()) {
            angles.unwrap(
                    y, rule.model().find(Capability.LOCATION).orElseThrow().expected(state.next(elapsed, null)));
        }
        if (full && (state.filter == null ? startsUnobserved() : !state.filter.reportsExpected()) && rule.expects()) {
            Expectation.add(state.filter, rule.model(), state.next(elapsed, null), report);
        }
    }

    /** Whether a filter can start with no observation, which it cannot if its prior is centred on the first. */
    private boolean startsUnobserved() {
        return !rule.model().has(Capability.CENTRED_PRIOR);
    }

    /** Steps the series' filter, or its first one. Returns false, with nothing changed, if the gate refuses the observation. */
    private boolean advance(double @Nullable [] y, double elapsed, Predicate<Report> gate, Report report) {
        Filter filter = state.filter == null ? state.successorOf(state.predecessor) : state.filter;
        if (!filter.advance(state.next(elapsed, y), gate, report)) {
            return false;
        }
        // Storing even the same reference would pay the write barrier that Slot avoids.
        if (state.filter == null) {
            state.filter = filter;
            state.predecessor = null;
        }
        state.step.after(y);
        return true;
    }

    /** Steps the filter with no observation, so that its state is the prediction. */
    private Report advanceUnobserved(Status status, double elapsed, Report report) {
        report.status = status;
        report.logPredictive = Double.NaN;
        if (state.filter != null || startsUnobserved()) {
            advance(null, elapsed, rule.outliers(), report);
        }
        if (status == Status.OUTLIER) {
            state.recovery.observationRefused();
        }
        return report;
    }

    /** Steps the filter as if the tick had no value. The next difference still starts from its {@code values}, if they are usable. */
    private Report advanceMuted(double @Nullable [] values, double elapsed, Report report) {
        if (values != null) {
            state.observations.use(values);
        }
        report.muted = true;
        return advanceUnobserved(Status.MISSING, elapsed, report);
    }

    private Report used(double[] values, Report report) {
        state.observations.use(values);
        state.recovery.observationUsed(report);
        return report;
    }

    /** Lets the fresh filter take over from the lost one. Returns null if that could not take the observation either. */
    private @Nullable Report recoverFromLostTrack(Restart rival, double[] values) {
        Report report = rival.firstReport();
        if (report == null) {
            return null;
        }
        rival.commit();
        return used(values, report);
    }

    /** Restarts at a refused observation, if it ends a long run of them and a fresh filter can take it. Otherwise returns null. */
    private @Nullable Report recoverFromOutliers(double[] values, double[] y) {
        state.observations.refused(values);
        if (!state.recovery.restartsOnRefusal()) {
            return null;
        }
        Restart restart = new Restart(state, Cause.OUTLIERS);
        Report report = blank();
        if (rule.transform().differencing()) {
            // The difference is from a level that the series has left, so the values are only a new start.
            restart.commit();
            state.observations.use(values);
            predict(null, 1, report);
            return advanceUnobserved(Status.RESET, 1, report);
        }
        if (restart.tryOn(y, report)) {
            restart.commit();
        }
        return restart.firstReport();
    }

    /** Gives the tick to a fresh filter, or leaves the series without one if that overflows too. */
    private Report recoverFromOverflow(Tick tick) {
        new Restart(state, Cause.OVERFLOW).commit();
        // The first attempt has used the values, whose difference from themselves would be a false zero.
        state.observations.forget();
        Report report = assimilate(tick, 1, Status.MISSING);
        if (report.finite()) {
            return report;
        }
        new Restart(state, Cause.OVERFLOW).commit();
        return blank();
    }

    private Report blank() {
        return full ? new Report(rule.detail()) : new Report(false);
    }

    static @Nullable Instant timeOf(Tick tick) {
        return tick.time().orElse(tick.received().orElse(null));
    }

    /** Opens the incident of a silence after the latest step, unless the rule asks for none or it has been given. */
    public Optional<Trouble> silence() {
        return Optional.ofNullable(state.eventDetector)
                .flatMap(detector -> detector.silenceAfter(
                        state.clock.number() - 1, state.clock.latest().orElse(null)))
                .filter(incidents::openSilence);
    }

    /** They are no part of what {@link #write} stores, and {@link #read} leaves them as they are. */
    public OpenIncidents incidents() {
        return incidents;
    }

    /** Closes every open incident, after the latest step. */
    public void closeIncidents(Incident.Reason reason) {
        closeIncidents(reason, any -> true);
    }

    private void closeIncidents(Incident.Reason reason, Predicate<Trouble> which) {
        incidents.close(which, reason, Math.max(0, state.clock.number() - 1), state.clock.latest());
    }

    /** Closes every open incident and ends its episode, so that the next sign of the same trouble opens another. */
    public void abandonIncidents() {
        closeIncidents(Incident.Reason.RESET);
        if (state.eventDetector != null) {
            state.eventDetector.forgetEpisodes();
        }
    }

    /** Closes the incidents from before a change of the rule that the present one does not follow. */
    public void closeObsoleteIncidents() {
        closeIncidents(
                Incident.Reason.RESET,
                trouble -> trouble.kind() == Event.Kind.SILENT
                        ? rule.events().silence().isEmpty()
                        : state.eventDetector == null || !state.eventDetector.follows(trouble));
    }

    /** A report for each step that a query asks for. It changes nothing. */
    public List<Report> forecast(ForecastQuery query) {
        return forecast(query, Map.of());
    }

    /** The same, with the answers to some probes, which are given by how far ahead they ask. */
    public List<Report> forecast(ForecastQuery query, Map<Integer, Probe> probes) {
        return Forecaster.path(rule, state, query, probes);
    }

    /** What the series has learned. A filter tells its parameters only at a step, so this takes one without a value, and must be called on a copy. */
    public SeriesSummary spendOnSummary() {
        long steps = state.clock.number();
        Optional<Instant> latest = state.clock.latest();
        double gap = state.clock.usualGap();
        Filter filter = state.filter;
        Map<String, Double> parameters = new LinkedHashMap<>();
        if (filter != null) {
            double[] noise = filter.noiseSds();
            Arrays.stream(Matrices.present(noise))
                    .forEach(c ->
                            parameters.put("noiseSd." + rule.view().components().get(c), noise[c]));
            parameters.putAll(
                    stepAccepted(Tick.of().drivenBy(state.inputs())).parameters.values());
        }
        return new SeriesSummary(
                steps,
                latest,
                gap > 0 ? Optional.of(Durations.rounded(Duration.ofNanos((long) (gap * 1e9)))) : Optional.empty(),
                filter == null ? List.of() : filter.seasons(),
                Collections.unmodifiableMap(parameters));
    }

    /** The time of the step that is so far ahead, by the series' calendar. */
    public Optional<Instant> timeAhead(int ahead) {
        return state.clock.future().time(ahead);
    }

    /** Forgets everything but the number of the step. */
    public void forget() {
        closeIncidents(Incident.Reason.RESET);
        new Restart(state, Cause.RESET).commit();
        state.observations.forget();
        state.recovery.forget();
        state.clock.forgetTime();
        state.forgetEvents();
    }

    /** Roughly the heap that it takes now. */
    public long bytes() {
        long usual = rule.filter().bytes();
        return rule.bytes()
                - usual
                + (state.filter == null ? usual : state.filter.bytes().orElse(usual));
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

    /** Whether the tick only says that a window had none. It then neither ends a silence nor keeps its series from expiring. */
    public static boolean isOfEmptyWindow(Tick tick) {
        return tick.window().isPresent() && tick.window().get().ticks() == 0;
    }
}
