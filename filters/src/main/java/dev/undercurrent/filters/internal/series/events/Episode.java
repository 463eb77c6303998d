package dev.undercurrent.filters.internal.series.events;

import dev.undercurrent.filters.Blame;
import dev.undercurrent.filters.Event;
import dev.undercurrent.filters.Incident;
import dev.undercurrent.filters.internal.filter.estimate.Report;
import dev.undercurrent.filters.internal.filter.estimate.Trouble;
import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Turns signs of one kind of trouble, which may come and go for many ticks, into one incident. An episode begins with a sign, and is over
 * after the rule's {@link HoldOff} without one. Its incident is in the report, and closes when the episode is over.
 *
 * <p>Each step calls {@link #begin}, then perhaps {@link #sign} or {@link #raise}, and then {@link #end}.
 */
final class Episode {
    private final EventRules rules;
    private final Event.Kind kind;

    /** Set where a kind has an episode for each direction. */
    private final Incident.@Nullable Direction side;

    /** The step of the last sign, or −1 if there has been none. Steps that say nothing move it on, as they are not quiet ones. */
    private long step = -1;

    private @Nullable Instant time;

    /** While an incident is open: the time of the first quiet tick since the last sign. */
    private @Nullable Instant quietSince;

    Episode(EventRules rules, Event.Kind kind, Incident.@Nullable Direction side) {
        this.rules = rules;
        this.kind = kind;
        this.side = side;
    }

    /** Whether an open incident is this episode's. One that was opened under an earlier rule or model is not. */
    boolean owns(Trouble trouble) {
        return step >= 0 && trouble.kind() == kind && (side == null || trouble.direction() == side);
    }

    /** Its open incident, if it has one. */
    @Nullable
    Trouble incident(Report report) {
        for (int k = 0; k < report.incidents.size(); k++) {
            if (owns(report.incidents.get(k))) {
                return report.incidents.get(k);
            }
        }
        return null;
    }

    /** Whether there has been a sign at this step, or within the hold-off before it. */
    boolean ongoing(Report report) {
        return step >= 0 && !rules.holdOff().passed(quietTicks(report), time, report.time);
    }

    /** Starts a step. A hold-off that is a time may have passed since the last one. */
    void begin(Report report) {
        if (!report.incidents.isEmpty() && !ongoing(report)) {
            close(report, Incident.Reason.RECOVERED);
        }
    }

    /** Notes a sign of the trouble, which keeps the episode going but opens no incident. */
    void sign(Report report) {
        step = report.step;
        time = report.time;
        quietSince = null;
    }

    /** Notes a sign, and opens an incident. None may be open. */
    void raise(
            Report report,
            Incident.@Nullable Direction direction,
            boolean severe,
            @Nullable Instant startedAt,
            String sentence) {
        raise(report, direction, severe, startedAt, sentence, List.of());
    }

    /** The same, with the values that are to blame. */
    void raise(
            Report report,
            Incident.@Nullable Direction direction,
            boolean severe,
            @Nullable Instant startedAt,
            String sentence,
            List<Blame> blame) {
        sign(report);
        Incident.Severity bySize = severe ? Incident.Severity.CRITICAL : Incident.Severity.WARNING;
        report.open(new Trouble(
                kind,
                direction,
                rules.severity().orElse(bySize),
                startedAt,
                report.step,
                report.time,
                sentence,
                blame));
    }

    /** Ends a step. {@code judged} is false if the step could not have shown a sign, as a tick without a value cannot. */
    void end(Report report, boolean judged) {
        if (step < 0 || step == report.step) {
            return;
        }
        if (!judged) {
            step++;
        } else if (incident(report) != null) {
            quietSince = quietSince == null ? report.time : quietSince;
            // The tick at the very end of a hold-off could still have continued the episode, and the next cannot.
            Instant next = report.time == null ? null : report.time.plusNanos(1);
            if (rules.holdOff().passed(report.step - step, time, next)) {
                close(report, Incident.Reason.RECOVERED);
            }
        }
    }

    /** Ends the episode at once, as its change has become the new normal. */
    void accept(Report report) {
        quietSince = null;
        finish(report, Incident.Reason.ACCEPTED);
    }

    /** Ends the episode without waiting out its hold-off, as other trouble has come. */
    void closeEarly(Report report) {
        finish(report, Incident.Reason.RECOVERED);
    }

    /** The steps without a sign before this one. */
    long quietTicks(Report report) {
        return report.step - step - 1;
    }

    private void finish(Report report, Incident.Reason reason) {
        close(report, reason);
        step = -1;
        time = null;
    }

    /** Goes on as if there had been no sign. */
    void forget() {
        step = -1;
        time = null;
        quietSince = null;
    }

    private void close(Report report, Incident.Reason reason) {
        Trouble open = incident(report);
        if (open != null) {
            report.close(open, reason, quietSince == null ? report.time : quietSince);
            quietSince = null;
        }
    }

    void write(StateWriter out) {
        out.int64(step);
        out.time(time);
    }

    void read(StateReader in) {
        step = in.int64();
        time = in.time();
    }

    void writeSections(StateWriter out) {
        if (quietSince != null) {
            out.section(sectionName(), body -> body.time(quietSince));
        }
    }

    void readSections(StateReader in) {
        in.section(sectionName(), body -> quietSince = body.time());
    }

    private String sectionName() {
        return "quiet " + kind.label() + (side == null ? "" : " " + side.label());
    }
}
