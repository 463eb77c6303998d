package dev.undercurrent.filters;

import dev.undercurrent.filters.internal.filter.estimate.Report;
import dev.undercurrent.filters.internal.filter.estimate.ReportedEstimate;
import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.series.Admission;
import dev.undercurrent.filters.internal.series.FailureReporter;
import dev.undercurrent.filters.internal.series.StepFailedException;
import dev.undercurrent.filters.internal.series.Tracker;
import dev.undercurrent.filters.internal.series.TrackerCheckpoints;
import dev.undercurrent.filters.internal.series.events.IncidentRecords;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * One series: ticks in, estimates out. Each step is a pure function of the state and the tick, bit for bit, on any JVM
 * and CPU. Not thread-safe.
 */
public final class Series {

    private final String name;
    private final Rule rule;
    private final Admission admission;
    private final Tracker tracker;
    private final FailureReporter failures;
    private final IncidentRecords incidents;

    /** A series that has had no tick. Its random numbers depend on the rule's seed and on the name. */
    public Series(String name, Rule rule) {
        this.name = name;
        this.rule = rule;
        tracker = new Tracker(rule.compiled(), Rng.key(rule.compiled().seed(), name), true);
        failures = new FailureReporter(name);
        incidents = new IncidentRecords(name, rule.compiled().zone());
        tracker.incidents().reportTo(incidents);
        admission = new Admission(rule.compiled().time(), new TrackerCheckpoints(tracker, failures));
    }

    /**
     * Continues a series from its {@link #snapshot}. Under the same rule it goes on as if it had never stopped. Under
     * another it keeps what that rule can use, and otherwise starts afresh, with status {@link Status#RESET}.
     *
     * @throws IllegalArgumentException if the bytes are not a snapshot that this release can read
     */
    public static Series restore(String name, Rule rule, byte[] snapshot) {
        StateReader in = new StateReader(snapshot);
        int format = in.int32();
        if (format != StateWriter.SNAPSHOT_FORMAT) {
            throw new IllegalArgumentException(
                    "the snapshot has format " + format + ", and this release reads " + StateWriter.SNAPSHOT_FORMAT);
        }
        Series series = new Series(name, rule);
        series.admission.read(in);
        series.tracker.read(in);
        series.admission.readSections(in);
        series.tracker.incidents().readSections(in);
        return series;
    }

    /** Its name. */
    public String name() {
        return name;
    }

    /** The rule that it runs under. */
    public Rule rule() {
        return rule;
    }

    /** What it has learned so far. It changes nothing. */
    public SeriesSummary summary() {
        return restore(name, rule, snapshot()).tracker.spendOnSummary();
    }

    /**
     * Roughly the heap that it takes now, apart from the ticks that it holds. That is {@link Rule#bytesPerSeries}, except under
     * {@code auto-level}, which grows with the seasons that it finds.
     */
    public long heapBytes() {
        return tracker.bytes();
    }

    /** The whole state. */
    public byte[] snapshot() {
        return StateWriter.bytes(out -> {
            out.expect((int) rule.bytesPerSeries());
            out.int32(StateWriter.SNAPSHOT_FORMAT);
            admission.write(out);
            tracker.write(out);
            admission.writeSections(out);
            tracker.incidents().writeSections(out);
        });
    }

    /**
     * Takes a tick. One that is accepted gives exactly one estimate: at once, or under {@code grace} in a later call.
     * One that is rejected changes nothing, even if the reason is that your model or statistic threw an exception.
     *
     * <p>A tick that is older than the latest is rejected, unless it shows that the latest few were dated far ahead by a wrong clock. The
     * series then goes on as if those had had no value.
     */
    public Optional<Rejection> accept(Tick tick, Consumer<Estimate> estimates) {
        Optional<Rejection> rejection = tracker.whyUnusable(tick);
        rejection = rejection.isPresent() ? rejection : admission.whyRefused(tick);
        if (rejection.isPresent()) {
            return rejection;
        }
        if (admission.passesAtOnce(tick)) {
            return stepAtOnce(tick, estimates);
        }
        for (Tick due = admission.admit(tick); due != null; due = admission.nextDue(tick)) {
            publish(tracker.stepHeld(due, failures), estimates);
        }
        return Optional.empty();
    }

    private Optional<Rejection> stepAtOnce(Tick tick, Consumer<Estimate> estimates) {
        byte[] checkpoint = admission.checkpointBefore(tick);
        Report report;
        try {
            report = tracker.stepNew(tick, failures);
        } catch (StepFailedException e) {
            return Optional.of(e.rejection());
        }
        admission.admitStepped(tick, checkpoint);
        publish(report, estimates);
        return Optional.empty();
    }

    /**
     * Predicts the steps after the latest that was taken, and changes nothing. Ticks that are {@link #held} do not count yet. Each
     * step is what a rule's {@code forecast} gives that far ahead. The path is empty until the series has a state, and leaves out any
     * step whose numbers overflow.
     *
     * @throws IllegalArgumentException if the model cannot predict observations, or the query's inputs are not those that it takes
     */
    public List<ForecastStep> forecast(ForecastQuery query) {
        return tracker.forecast(query).stream()
                .<ForecastStep>flatMap(
                        report -> new ReportedEstimate(name, rule.view(), report).namedForecast().stream())
                .toList();
    }

    /** Says who hears of each step that throws an exception. By default it is logged to {@link System.Logger}. */
    public void onFailure(Consumer<StepFailure> listener) {
        failures.reportTo(listener);
    }

    /** Says who gets the record of each incident that opens or closes. That of a tick comes just after the tick's estimate. */
    public void onIncident(Consumer<Incident> listener) {
        incidents.reportTo(listener);
    }

    /** The record of the opening of each incident that is open, oldest first. A {@link #snapshot} keeps them. */
    public List<Incident> openIncidents() {
        return tracker.incidents().all().stream().map(incidents::opening).toList();
    }

    /** The number of ticks being held under {@code grace}. */
    public int held() {
        return admission.held();
    }

    /** Lets go of all held ticks, in time order. Call it when the series falls silent, or its input ends. */
    public void release(Consumer<Estimate> estimates) {
        while (admission.held() > 0) {
            releaseOldest(estimates);
        }
    }

    /** Lets go of the oldest held tick, if there is one, so that a long {@link #release} can be spread over time. */
    public void releaseOldest(Consumer<Estimate> estimates) {
        if (admission.held() > 0) {
            publish(tracker.stepHeld(admission.release(), failures), estimates);
        }
    }

    /**
     * Forgets everything but the number of the step, so that the next estimate has status {@link Status#RESET}. Held
     * ticks are released first, and open incidents close.
     */
    public void reset(Consumer<Estimate> estimates) {
        release(estimates);
        admission.forget();
        tracker.forget();
        incidents.publish();
    }

    /** Call it before you drop a series that has been idle for the rule's {@link Rule#expireAfter}. It closes the open incidents. */
    public void expire() {
        tracker.closeIncidents(Incident.Reason.EXPIRED);
        incidents.publish();
    }

    /**
     * Closes the open incidents, with the reason {@code reset}, and keeps all that the series has learned. Call it when the series will
     * get no more ticks for the time being, as when no rule matches it any more. Trouble that is still there later opens a new incident.
     */
    public void closeIncidents() {
        tracker.abandonIncidents();
        incidents.publish();
    }

    /**
     * Closes the open incidents that the rule does not follow, with the reason {@code reset}. Call it after a {@link #restore} under
     * another rule, so that they need not wait for a next step, which a silent series never takes.
     */
    public void closeObsoleteIncidents() {
        tracker.closeObsoleteIncidents();
        incidents.publish();
    }

    /**
     * Call it when no tick has come for the rule's {@link Rule#silence}, unless the rule {@linkplain Rule#mutes mutes} that time. It
     * gives one event and opens one incident, which the next step closes.
     */
    public Optional<Event> reportSilence() {
        Optional<Event> event = tracker.silence()
                .map(silence -> new Event(
                        name, silence.step(), Optional.ofNullable(silence.time()), silence.kind(), silence.sentence()));
        incidents.publish();
        return event;
    }

    private void publish(Report report, Consumer<Estimate> estimates) {
        estimates.accept(new ReportedEstimate(name, rule.view(), report));
        incidents.publish();
    }
}
