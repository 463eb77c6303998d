package dev.undercurrent.serdes.internal.output;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.undercurrent.filters.Estimate;
import dev.undercurrent.filters.Event;
import dev.undercurrent.filters.internal.filter.estimate.EstimateField;
import dev.undercurrent.filters.internal.filter.estimate.EstimateFields;
import dev.undercurrent.filters.internal.filter.estimate.FieldType;
import dev.undercurrent.filters.internal.io.text.TaggedNames;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** An event as JSON. */
public final class EventJson {
    private static final List<EstimateField<?>> EVIDENCE =
            List.of(EstimateFields.OBSERVED, EstimateFields.EXPECTED, EstimateFields.SURPRISE);

    private EventJson() {}

    /**
     * The event, with the numbers of its tick if it has one.
     *
     * @param tagged whether the series' name ends with its tags
     */
    public static byte[] write(Event event, Optional<Estimate> estimate, boolean tagged) {
        return EstimateJson.write(out -> {
            out.key("series").text(event.series());
            out.key("step").whole(event.step());
            FieldType.TIME.write("time", event.time(), out);
            out.key("kind").text(event.kind().label());
            out.key("message").text(event.message());
            if (event.kind() == Event.Kind.WILL_CROSS) {
                estimate.ifPresent(own -> EstimateFields.EXPECTED_AT.write(own, out));
            }
            EstimateFields.TAGS.type().write("tags", tagged ? TaggedNames.tags(event.series()) : Map.of(), out);
            estimate.ifPresent(own -> EVIDENCE.forEach(field -> field.write(own, out)));
            out.key("incident").text(event.incidentId());
            if (event.kind() == Event.Kind.ANOMALY) {
                estimate.ifPresent(own -> EstimateFields.BLAME.write(own, out));
            }
        });
    }

    /** The events in an estimate's JSON; none if it is no estimate. */
    public static List<byte[]> within(byte[] estimateJson) {
        // Nearly all have none, and are not worth parsing.
        if (!new String(estimateJson, ISO_8859_1).contains("\"events\":{")) {
            return List.of();
        }
        try {
            Estimate estimate = ParsedEstimate.read(estimateJson);
            return estimate.events().stream()
                    .map(event ->
                            write(event, Optional.of(estimate), !estimate.tags().isEmpty()))
                    .toList();
        } catch (IOException e) {
            return List.of();
        }
    }
}
