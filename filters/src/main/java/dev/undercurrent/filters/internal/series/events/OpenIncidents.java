package dev.undercurrent.filters.internal.series.events;

import dev.undercurrent.filters.Event;
import dev.undercurrent.filters.Incident;
import dev.undercurrent.filters.internal.filter.estimate.Report;
import dev.undercurrent.filters.internal.filter.estimate.Trouble;
import dev.undercurrent.filters.internal.io.settings.Settings;
import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import dev.undercurrent.filters.internal.io.state.StoredBlame;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The open incidents of one series. They are kept apart from the rest of its state, which a new rule or a wrong clock can replace, so
 * that whatever has opened is closed exactly once.
 */
public final class OpenIncidents {
    /** Hears of each opening and closing. */
    public interface Listener {
        void opened(Trouble trouble);

        void closed(Trouble.Closing closing);
    }

    private static final String SECTION = "incidents";
    private static final String BLAME_SECTION = "blame";

    private List<Trouble> open = List.of();
    private @Nullable Listener listener;

    public void reportTo(Listener hearer) {
        listener = hearer;
    }

    /** Oldest first. */
    public List<Trouble> all() {
        return open;
    }

    /**
     * Gives a step's report the incidents that are open. The step itself ends a silence, unless it is of an empty window, and an incident that the series' detector does
     * not follow is from before a change of its rule. Nothing changes here until the report is {@linkplain #commit committed}.
     */
    public void enter(Report report, @Nullable EventDetector detector) {
        if (open.isEmpty()) {
            return;
        }
        report.incidents = open;
        for (Trouble trouble : open) {
            if (trouble.kind() == Event.Kind.SILENT) {
                if (report.window == null || report.window.ticks() > 0) {
                    report.close(trouble, Incident.Reason.RECOVERED, report.time);
                }
            } else if (detector == null || !detector.follows(trouble)) {
                report.close(trouble, Incident.Reason.RESET, report.time);
            }
        }
    }

    /** Takes over what a finished step has opened and closed. */
    public void commit(Report report) {
        if (open.isEmpty() && report.incidents.isEmpty()) {
            return;
        }
        open = report.incidents;
        if (listener != null) {
            report.closings.forEach(listener::closed);
            open.stream().filter(trouble -> trouble.step() == report.step).forEach(listener::opened);
        }
    }

    /** Opens a silence, unless one is open. Returns whether it did. */
    public boolean openSilence(Trouble silence) {
        if (open.stream().anyMatch(trouble -> trouble.kind() == Event.Kind.SILENT)) {
            return false;
        }
        open = Stream.concat(open.stream(), Stream.of(silence)).toList();
        if (listener != null) {
            listener.opened(silence);
        }
        return true;
    }

    /** Closes some of them between two steps. The step and the time are those of the series' last tick. */
    public void close(Predicate<Trouble> which, Incident.Reason reason, long step, Optional<Instant> time) {
        Incident.Ending ending = new Incident.Ending(reason, time);
        for (Trouble trouble : open) {
            if (listener != null && which.test(trouble)) {
                listener.closed(new Trouble.Closing(trouble, ending, step, time.orElse(null)));
            }
        }
        open = open.stream().filter(which.negate()).toList();
    }

    public void writeSections(StateWriter out) {
        if (!open.isEmpty()) {
            out.items(SECTION, open, OpenIncidents::write);
        }
        if (open.stream().anyMatch(trouble -> !trouble.blame().isEmpty())) {
            out.items(BLAME_SECTION, open, (trouble, body) -> StoredBlame.write(trouble.blame(), body));
        }
    }

    public void readSections(StateReader in) {
        List<Trouble> stored = new ArrayList<>();
        in.items(SECTION, item -> stored.add(read(item)));
        in.section(BLAME_SECTION, body -> stored.replaceAll(trouble -> trouble.withBlame(StoredBlame.read(body))));
        open = List.copyOf(stored);
    }

    private static void write(Trouble trouble, StateWriter out) {
        out.text(trouble.kind().label());
        out.text(trouble.direction() == null ? "" : trouble.direction().label());
        out.text(trouble.severity().label());
        out.time(trouble.startedAt());
        out.int64(trouble.step());
        out.time(trouble.time());
        out.text(trouble.sentence());
    }

    private static Trouble read(StateReader in) {
        Event.Kind kind = Settings.optionNamed(Event.Kind.class, in.text());
        String direction = in.text();
        return new Trouble(
                kind,
                direction.isEmpty() ? null : Settings.optionNamed(Incident.Direction.class, direction),
                Settings.optionNamed(Incident.Severity.class, in.text()),
                in.time(),
                in.int64(),
                in.time(),
                in.text(),
                List.of());
    }
}
