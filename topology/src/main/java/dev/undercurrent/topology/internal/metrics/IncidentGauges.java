package dev.undercurrent.topology.internal.metrics;

import dev.undercurrent.filters.Incident;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Tags;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;

/** The gauge that is 1 for each open incident. Not thread-safe. */
final class IncidentGauges {
    /** A gauge and the number of incidents with its labels, which is more than one only if a series is split over partitions. */
    private record Shared(Gauge gauge, int incidents) {}

    private final Meters meters;
    private final Map<Tags, Shared> gauges = new HashMap<>();

    IncidentGauges(Meters meters) {
        this.meters = meters;
    }

    void add(Incident incident) {
        gauges.compute(
                labels(incident),
                (labels, shared) -> shared == null
                        ? new Shared(meters.gauge("incident.open", "1 for each open incident", labels, () -> 1), 1)
                        : new Shared(shared.gauge, shared.incidents + 1));
    }

    void remove(Incident incident) {
        Tags labels = labels(incident);
        Shared shared = Objects.requireNonNull(gauges.remove(labels));
        if (shared.incidents > 1) {
            gauges.put(labels, new Shared(shared.gauge, shared.incidents - 1));
        } else {
            meters.registry().remove(shared.gauge);
        }
    }

    private static Tags labels(Incident incident) {
        return Tags.of("series", incident.series())
                .and("kind", incident.kind().label())
                .and(
                        "direction",
                        incident.direction().map(Incident.Direction::label).orElse(""))
                .and("severity", incident.severity().label());
    }
}
