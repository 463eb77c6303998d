package dev.undercurrent.filters.internal.series;

import dev.undercurrent.filters.Tick;
import dev.undercurrent.filters.internal.filter.Filter;
import dev.undercurrent.filters.internal.filter.estimate.Report;
import dev.undercurrent.filters.internal.io.settings.Durations;
import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import dev.undercurrent.filters.internal.math.Slot;
import dev.undercurrent.filters.internal.model.Step;
import dev.undercurrent.filters.internal.series.events.EventDetector;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * All that one series remembers from one step to the next, and its stored form: the filter, the clock, the values that differences start
 * from, and the counts behind restarts and events. Ticks that wait to be put in order are {@link Admission}'s.
 */
final class SeriesState {
    private static final String RECOVERY = "recovery";
    private static final String SPANS = "spans";
    private static final String ESTIMATE = "estimate";
    private static final String PREDECESSOR = "predecessor";
    private static final String INPUTS = "inputs";
    private static final double[] NO_INPUTS = {};

    final SeriesClock clock;
    final RecoveryPolicy recovery;
    final Observations observations;

    /** The current step. Between ticks it holds the last observation that was used. */
    final Step step;

    /** The key of the series' random numbers. */
    long key;

    /** Null until the first step that the model can take. */
    @Nullable
    Filter filter;

    /** While there is no filter: the one that was given up, if the next is to take over what it has learned. */
    @Nullable
    Filter predecessor;

    /** Null if the rule has no events. */
    @Nullable
    EventDetector eventDetector;

    double logLikelihood;

    /** Whether the series has started afresh since its last estimate. */
    boolean resetUnreported;

    private final CompiledRule rule;
    private final Slot inputs = new Slot();

    SeriesState(CompiledRule rule, long key) {
        this.rule = rule;
        this.key = key;
        clock = new SeriesClock(rule.time(), rule.filter().lag(), rule.zone());
        recovery = new RecoveryPolicy(rule);
        observations = new Observations(rule);
        step = new Step();
        forgetEvents();
    }

    void forgetEvents() {
        eventDetector = rule.events().on() ? new EventDetector(rule.events(), rule.view(), rule.model()) : null;
    }

    /** Opens and closes incidents in the report of a step that has ended. */
    void findEvents(Report report) {
        if (eventDetector == null || report.partial()) {
            return;
        }
        eventDetector.inspect(report);
        Filter current = filter;
        if (rule.events().within().isPresent() && current != null && report.state.length > 0) {
            eventDetector.lookAhead(
                    report,
                    rule.time().interval().map(Durations::seconds).orElse(clock.usualGap()),
                    () -> new Forecaster(rule, this, current, report.step, List.of()));
        }
    }

    /** A filter that has taken no step, with the parameters that another has learned, if there is one. */
    Filter successorOf(@Nullable Filter other) {
        Filter fresh = rule.filter().create();
        if (other != null) {
            fresh.inheritParameters(other);
        }
        return fresh;
    }

    /** The step to come, which is the first of a filter if there is none. */
    Step next(double elapsed, double @Nullable [] y) {
        return stepAt(filter == null ? Step.Phase.START : Step.Phase.CONTINUE, elapsed, y);
    }

    Step stepAt(Step.Phase phase, double elapsed, double @Nullable [] y) {
        return step.at(key, clock.number(), phase, elapsed)
                .usually(clock.usualGap())
                .observing(y);
    }

    /** Takes note of the time and the inputs of a tick that has been taken, from which a forecast goes on. */
    void reach(Tick tick, @Nullable Instant time) {
        clock.reach(time);
        inputs.set(tick.inputs());
    }

    /** The inputs of the latest tick, which the next overwrites. */
    double[] inputs() {
        return Objects.requireNonNullElse(inputs.get(), NO_INPUTS);
    }

    void write(StateWriter out) {
        out.int64(key);
        clock.write(out);
        out.section(rule.stateKind(), body -> {
            body.flag(resetUnreported);
            body.real(logLikelihood);
            recovery.write(body);
            body.vector(step.previous());
            observations.write(body);
            clock.writeRecent(body);
            body.flag(filter != null);
            if (filter != null) {
                filter.write(body);
            }
        });
        out.section(RECOVERY, body -> {
            recovery.writeLosses(body);
            observations.writeSetAside(body);
        });
        recovery.writeSections(out);
        if (predecessor != null) {
            out.section(PREDECESSOR, predecessor::write);
        }
        if (rule.preparation().dividesByGap()) {
            out.section(SPANS, observations::writeSpans);
        }
        if (step.estimate() != null) {
            out.section(ESTIMATE, body -> body.vector(step.estimate()));
        }
        if (eventDetector != null) {
            eventDetector.writeSections(out);
        }
        clock.writeSections(out);
        if (inputs().length > 0) {
            out.section(INPUTS, body -> body.vector(inputs()));
        }
    }

    /** Fills in a state that has taken no step. One that was stored under another kind of rule starts afresh. */
    void read(StateReader in) {
        key = in.int64();
        clock.read(in);
        StateReader body = in.section(rule.stateKind());
        clock.readSections(in);
        if (body == null) {
            resetUnreported = true;
            return;
        }
        resetUnreported = body.flag();
        logLikelihood = body.real();
        recovery.read(body);
        step.after(body.vector());
        observations.read(body);
        clock.readRecent(body);
        filter = body.flag() ? readFilter(body) : null;
        in.section(RECOVERY, more -> {
            recovery.readLosses(more);
            observations.readSetAside(more);
        });
        recovery.readSections(in);
        in.section(PREDECESSOR, stored -> predecessor = readFilter(stored));
        in.section(INPUTS, last -> inputs.set(last.vector()));
        in.section(SPANS, observations::readSpans);
        in.section(ESTIMATE, means -> step.from(means.vector()));
        if (eventDetector != null) {
            eventDetector.readSections(in);
        }
    }

    private Filter readFilter(StateReader in) {
        Filter stored = rule.filter().create();
        stored.read(in);
        return stored;
    }
}
