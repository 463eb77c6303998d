package dev.undercurrent.serdes.internal.output;

import dev.undercurrent.filters.Event;
import dev.undercurrent.filters.Incident;
import dev.undercurrent.filters.internal.filter.estimate.EstimateFields;
import dev.undercurrent.filters.internal.filter.estimate.FieldType;
import dev.undercurrent.filters.internal.filter.estimate.RecordTypes;
import dev.undercurrent.filters.internal.io.settings.Settings;
import dev.undercurrent.filters.internal.io.text.TaggedNames;
import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.serdes.internal.text.Json;
import java.io.IOException;
import java.time.DateTimeException;
import java.util.Map;
import java.util.Optional;

/** The record of an incident's opening or closing, as JSON. */
public final class IncidentJson {
    private static final String OPEN = "open";
    private static final String CLOSED = "closed";
    private static final FieldType<Optional<String>> OPTIONAL_TEXT = FieldType.optionalOf(FieldType.TEXT);

    /** An incident with the tags that its series' name ends with. */
    public record Tagged(Incident incident, Map<String, String> tags) {}

    private IncidentJson() {}

    /** {@code tagged} says whether the series' name ends with its tags. */
    public static byte[] write(Incident incident, boolean tagged) {
        return write(new Tagged(incident, tagged ? TaggedNames.tags(incident.series()) : Map.of()));
    }

    public static byte[] write(Tagged tagged) {
        Incident incident = tagged.incident();
        return EstimateJson.write(out -> {
            out.key("id").text(incident.id());
            out.key("series").text(incident.series());
            EstimateFields.TAGS.type().write("tags", tagged.tags(), out);
            out.key("kind").text(incident.kind().label());
            out.key("state").text(incident.open() ? OPEN : CLOSED);
            OPTIONAL_TEXT.write("direction", incident.direction().map(Incident.Direction::label), out);
            out.key("severity").text(incident.severity().label());
            FieldType.TIME.write("startedAt", incident.startedAt(), out);
            out.key("message").text(incident.message());
            out.key("step").whole(incident.step());
            FieldType.TIME.write("time", incident.time(), out);
            incident.ending().ifPresent(ending -> {
                FieldType.TIME.write("endedAt", ending.endedAt(), out);
                out.key("reason").text(ending.reason().label());
            });
            RecordTypes.BLAME.write("blame", incident.blame(), out);
        });
    }

    /**
     * Reads what {@link #write} gave.
     *
     * @throws IOException if it is no incident, or one of a kind that this release does not have
     */
    public static Tagged read(byte[] json) throws IOException {
        Map<String, Object> tree = Json.readNumericObject(json);
        try {
            Incident incident = new Incident(
                    FieldType.TEXT.read(tree, "id"),
                    FieldType.TEXT.read(tree, "series"),
                    Settings.optionNamed(Event.Kind.class, FieldType.TEXT.read(tree, "kind")),
                    OPTIONAL_TEXT
                            .read(tree, "direction")
                            .map(label -> Settings.optionNamed(Incident.Direction.class, label)),
                    Settings.optionNamed(Incident.Severity.class, FieldType.TEXT.read(tree, "severity")),
                    FieldType.TIME.read(tree, "startedAt"),
                    FieldType.WHOLE.read(tree, "step"),
                    FieldType.TIME.read(tree, "time"),
                    FieldType.TEXT.read(tree, "message"),
                    ending(tree),
                    RecordTypes.BLAME.read(tree, "blame"));
            return new Tagged(incident, EstimateFields.TAGS.type().read(tree, "tags"));
        } catch (IllegalArgumentException | ClassCastException | DateTimeException e) {
            throw new IOException("it is not an incident: " + Words.printable(String.valueOf(e.getMessage())), e);
        }
    }

    private static Optional<Incident.Ending> ending(Map<String, Object> tree) {
        return FieldType.TEXT.read(tree, "state").equals(OPEN)
                ? Optional.empty()
                : Optional.of(new Incident.Ending(
                        Settings.optionNamed(Incident.Reason.class, FieldType.TEXT.read(tree, "reason")),
                        FieldType.TIME.read(tree, "endedAt")));
    }
}
