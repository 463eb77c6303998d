package dev.undercurrent.serdes.internal.state;

import dev.undercurrent.filters.Event;
import dev.undercurrent.filters.Incident;
import dev.undercurrent.filters.internal.io.settings.Settings;
import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import dev.undercurrent.filters.internal.io.state.StoredBlame;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * The incidents of one series whose opening has been published, and whose closing has not. They are stored apart from its snapshot, so
 * they can be listed without loading the series, and closed even if that is damaged.
 *
 * <pre>
 * rule: text | count: 4 | incidents | if any has some: the blame of each
 * incident   | id, kind, direction, severity: texts | started at: time | step: 8 | time | message: text
 * </pre>
 *
 * @param rule the fingerprint of the rule that the series last ran under
 * @param open the record of each opening, oldest first
 */
public record StoredIncidents(String rule, List<Incident> open) {
    /** Those of a series that has none, whose rule is of no interest. */
    public static final StoredIncidents NONE = new StoredIncidents("", List.of());

    void write(StateWriter out) {
        out.text(rule);
        out.int32(open.size());
        for (Incident incident : open) {
            out.text(incident.id());
            out.text(incident.kind().label());
            out.text(incident.direction().map(Incident.Direction::label).orElse(""));
            out.text(incident.severity().label());
            out.time(incident.startedAt().orElse(null));
            out.int64(incident.step());
            out.time(incident.time().orElse(null));
            out.text(incident.message());
        }
        if (open.stream().anyMatch(incident -> !incident.blame().isEmpty())) {
            open.forEach(incident -> StoredBlame.write(incident.blame(), out));
        }
    }

    static StoredIncidents read(String series, StateReader in) {
        String rule = in.text();
        List<Incident> open = new ArrayList<>();
        for (int left = in.count(); left > 0; left--) {
            open.add(new Incident(
                    in.text(),
                    series,
                    Settings.optionNamed(Event.Kind.class, in.text()),
                    Optional.of(in.text())
                            .filter(label -> !label.isEmpty())
                            .map(label -> Settings.optionNamed(Incident.Direction.class, label)),
                    Settings.optionNamed(Incident.Severity.class, in.text()),
                    Optional.ofNullable(in.time()),
                    in.int64(),
                    Optional.ofNullable(in.time()),
                    in.text(),
                    Optional.empty()));
        }
        if (in.hasMore()) {
            open.replaceAll(incident -> incident.withBlame(StoredBlame.read(in)));
        }
        return new StoredIncidents(rule, List.copyOf(open));
    }
}
