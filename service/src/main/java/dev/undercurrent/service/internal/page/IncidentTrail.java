package dev.undercurrent.service.internal.page;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElseGet;

import dev.undercurrent.filters.Estimate;
import dev.undercurrent.filters.Event;
import dev.undercurrent.filters.Incident;
import dev.undercurrent.serdes.internal.output.IncidentJson;
import dev.undercurrent.serdes.internal.output.ParsedEstimate;
import dev.undercurrent.serdes.internal.text.Json;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * The incidents that the committed estimates show, for a pipeline with no topic of incidents. An estimate lists the kinds that are open, so
 * this covers every instance. It does not say how severe they are, which is known only of those that this instance holds.
 */
final class IncidentTrail {
    /** The fields of an incident's record that the page shows. */
    private static final Set<String> FIELDS =
            Set.of("id", "series", "kind", "severity", "startedAt", "step", "message", "blame");

    private static final String SOME_OPEN = "\"incidents\":[";

    /** For each series, by kind. */
    private final Map<String, Map<String, Map<String, Object>>> open = new LinkedHashMap<>();

    /** The one that closed last is first. */
    private final Deque<Map<String, Object>> closed = new ArrayDeque<>();

    /** Takes a series' next estimate. Nearly all have no incident, and are not parsed. */
    synchronized void follow(String series, String json) {
        if (!json.contains(SOME_OPEN) && !open.containsKey(series)) {
            return;
        }
        Estimate estimate;
        try {
            estimate = ParsedEstimate.read(json.getBytes(UTF_8));
        } catch (IOException notOurs) {
            return;
        }
        Map<String, Map<String, Object>> before = requireNonNullElseGet(open.remove(series), HashMap::new);
        Map<String, Map<String, Object>> now = new HashMap<>();
        for (Event.Kind kind : estimate.incidents()) {
            Optional<Event> event = estimate.events().stream()
                    .filter(each -> each.kind() == kind)
                    .findFirst();
            Map<String, Object> known = before.get(kind.label());
            boolean goesOn = known != null
                    && event.filter(each -> !each.incidentId().equals(known.get("id")))
                            .isEmpty();
            now.put(
                    kind.label(),
                    goesOn ? requireNonNull(before.remove(kind.label())) : opening(estimate, kind, event));
        }
        for (Map<String, Object> over : before.values()) {
            over.put("state", "closed");
            estimate.time().ifPresent(time -> over.put("endedAt", time.toString()));
            closed.addFirst(over);
        }
        if (!now.isEmpty()) {
            open.put(series, now);
        }
        trim();
    }

    private static Map<String, Object> opening(Estimate estimate, Event.Kind kind, Optional<Event> event) {
        Map<String, Object> incident = new LinkedHashMap<>();
        event.ifPresent(own -> incident.put("id", own.incidentId()));
        incident.put("series", estimate.series());
        incident.put("kind", kind.label());
        incident.put("state", "open");
        estimate.time().ifPresent(time -> incident.put("startedAt", time.toString()));
        incident.put("step", estimate.step());
        incident.put(
                "message", event.map(Event::message).orElse("It opened before the estimates that the page has read."));
        if (!estimate.blame().isEmpty()) {
            incident.put(
                    "blame",
                    estimate.blame().stream()
                            .map(blame -> Map.of("name", blame.name(), "share", blame.share()))
                            .toList());
        }
        return incident;
    }

    private void trim() {
        while (closed.size() > IncidentLog.MOST_CLOSED) {
            closed.removeLast();
        }
        if (open.size() > IncidentLog.MOST_OPEN) {
            open.remove(open.keySet().iterator().next());
        }
    }

    /** Adds what this instance knows of the incidents that it holds, such as their severity. */
    synchronized void complete(List<Incident> held) {
        for (Incident incident : held) {
            Map<String, Object> known = open.getOrDefault(incident.series(), Map.of())
                    .get(incident.kind().label());
            if (known != null
                    && !known.containsKey("severity")
                    && incident.id().equals(known.getOrDefault("id", incident.id()))) {
                parse(IncidentJson.write(incident, false))
                        .ifPresent(whole -> whole.forEach((name, value) -> {
                            if (FIELDS.contains(name)) {
                                known.put(name, value);
                            }
                        }));
            }
        }
    }

    synchronized boolean hasSeen(Incident incident) {
        return open.getOrDefault(incident.series(), Map.of())
                .containsKey(incident.kind().label());
    }

    /** The open incidents of some series as JSON: the critical ones first, and then the newest. */
    synchronized List<String> open(Predicate<String> series) {
        return json(open.entrySet().stream()
                .filter(each -> series.test(each.getKey()))
                .flatMap(each -> each.getValue().values().stream())
                .sorted(Comparator.comparing(
                                (Map<String, Object> incident) -> "critical".equals(incident.get("severity")))
                        .thenComparing(incident -> String.valueOf(incident.get("startedAt")))
                        .thenComparing(incident -> String.valueOf(incident.get("series")))
                        .reversed()));
    }

    /** The latest closed ones, the one that closed last first. */
    synchronized List<String> closed(Predicate<String> series) {
        return json(closed.stream().filter(incident -> series.test(String.valueOf(incident.get("series")))));
    }

    private static List<String> json(Stream<Map<String, Object>> incidents) {
        return incidents
                .map(incident -> new String(Json.bytes(incident), UTF_8))
                .toList();
    }

    /** Takes back one that {@link #open} or {@link #closed} gave, in their order. */
    synchronized void restore(String json) {
        parse(json.getBytes(UTF_8)).ifPresent(incident -> {
            if ("open".equals(incident.get("state"))) {
                open.computeIfAbsent(String.valueOf(incident.get("series")), any -> new HashMap<>())
                        .put(String.valueOf(incident.get("kind")), incident);
            } else {
                closed.addLast(incident);
            }
            trim();
        });
    }

    private static Optional<Map<String, Object>> parse(byte[] json) {
        try {
            return Optional.of(Json.readNumericObject(json));
        } catch (IOException damaged) {
            return Optional.empty();
        }
    }
}
