package dev.undercurrent.cli.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.undercurrent.filters.Incident;
import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.filters.internal.series.Glob;
import dev.undercurrent.serdes.internal.output.IncidentJson;
import dev.undercurrent.service.internal.page.IncidentLog;
import java.io.IOException;
import java.time.temporal.ChronoUnit;
import java.util.List;

/** What {@code watch --incidents} prints of the series that match: lines for a person if {@code table} is set, and otherwise JSON. */
public record IncidentLines(Glob series, boolean table) {
    /** One line for each open incident, the critical ones first, and then the newest. */
    public List<String> open(IncidentLog log) {
        return log.open(series::matches).stream()
                .map(each -> table ? row(each.incident()) : new String(IncidentJson.write(each), UTF_8))
                .toList();
    }

    /** The line for a record of the topic of incidents, or none if it is of another series. */
    public List<String> of(byte[] json) {
        String text = new String(json, UTF_8);
        try {
            Incident incident = IncidentJson.read(json).incident();
            return series.matches(incident.series()) ? List.of(table ? row(incident) : text) : List.of();
        } catch (IOException e) {
            return series.matches("")
                    ? List.of(table ? EstimateTable.wrapped("not an incident: " + Words.quote(text)) : text)
                    : List.of();
        }
    }

    /** The series is not given apart, as the message begins with its name. */
    private static String row(Incident incident) {
        String time = incident.time()
                .map(at -> at.truncatedTo(ChronoUnit.SECONDS).toString())
                .orElse("step " + incident.step());
        return EstimateTable.wrapped(String.join(
                " ",
                time,
                incident.open() ? "OPEN" : "closed",
                incident.severity().label(),
                incident.kind().label() + ":",
                incident.message()));
    }
}
