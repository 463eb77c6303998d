package dev.undercurrent.topology.internal.metrics;

import dev.undercurrent.filters.Incident;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The open incidents of the tasks that run on this instance, as a list and as gauges. Thread-safe.
 *
 * <p>It shows at most {@link #MOST_SHOWN}, and only counts the rest. An incident keeps its place until it closes, unless it is a warning and
 * a critical one needs the room. A task fills places that have come free from its store, about once a minute.
 */
public final class IncidentView {
    /** This many take about 15 MB of heap with their gauges, and 1 MB of each scrape. */
    public static final int MOST_SHOWN = 10_000;

    private static final Comparator<Incident> OLDEST_FIRST = Comparator.comparing(
                    (Incident incident) -> incident.startedAt().orElse(Instant.MIN))
            .thenComparing(Incident::series)
            .thenComparing(Incident::id);

    /** The open incidents of one series in one task. */
    private static final class Entry {
        final List<Shown> shown = new ArrayList<>(0);
        int warningsLeftOut;
        int criticalLeftOut;

        int leftOut() {
            return warningsLeftOut + criticalLeftOut;
        }
    }

    private record Shown(Entry entry, Incident incident) {}

    /** One task's part of the view. */
    final class Part {
        private final Map<String, Entry> series = new HashMap<>();

        /** Replaces what is known of a series' open incidents. */
        void set(String name, List<Incident> open) {
            synchronized (IncidentView.this) {
                Entry entry = series.computeIfAbsent(name, any -> new Entry());
                update(entry, open);
                if (open.isEmpty()) {
                    series.remove(name);
                }
            }
        }

        /** Series with incidents that were left out, and for which there is room now. Those with critical ones come first. */
        List<String> seriesToAdd() {
            synchronized (IncidentView.this) {
                if (leftOut == 0) {
                    return List.of();
                }
                return Stream.concat(
                                namesOf(entry -> entry.criticalLeftOut > 0).limit(cap - critical.size()),
                                namesOf(entry -> entry.warningsLeftOut > 0).limit(room()))
                        .toList();
            }
        }

        private Stream<String> namesOf(Predicate<Entry> wanted) {
            return series.entrySet().stream()
                    .filter(each -> wanted.test(each.getValue()))
                    .map(Map.Entry::getKey);
        }

        /** The task has closed, so its incidents are no longer this instance's to show. */
        void close() {
            synchronized (IncidentView.this) {
                series.values().forEach(entry -> update(entry, List.of()));
                series.clear();
            }
        }
    }

    private final int cap;
    private final IncidentGauges gauges;
    private final Set<Shown> critical = new LinkedHashSet<>();
    private final Set<Shown> warnings = new LinkedHashSet<>();
    private int leftOut;

    IncidentView(Meters meters, int cap) {
        this.cap = cap;
        gauges = new IncidentGauges(meters);
        meters.gauge(
                "incidents.left.out", "Open incidents that undercurrent_incident_open has no room for", this::leftOut);
    }

    /** The record of the opening of each incident that is shown, oldest first. */
    public List<Incident> open() {
        return shown().stream().sorted(OLDEST_FIRST).toList();
    }

    private synchronized List<Incident> shown() {
        return Stream.concat(critical.stream(), warnings.stream())
                .map(Shown::incident)
                .toList();
    }

    /** The number of open incidents that are not shown. */
    public synchronized int leftOut() {
        return leftOut;
    }

    Part newPart() {
        return new Part();
    }

    private void update(Entry entry, List<Incident> open) {
        leftOut -= entry.leftOut();
        entry.warningsLeftOut = 0;
        entry.criticalLeftOut = 0;
        Set<String> ids = open.stream().map(Incident::id).collect(Collectors.toSet());
        for (Shown shown : List.copyOf(entry.shown)) {
            if (!ids.remove(shown.incident.id())) {
                hide(shown);
            }
        }
        open.stream()
                .filter(incident -> ids.contains(incident.id()))
                .forEach(incident -> add(new Shown(entry, incident)));
    }

    private void add(Shown added) {
        if (room() == 0 && isCritical(added) && !warnings.isEmpty()) {
            Shown displaced = warnings.iterator().next();
            hide(displaced);
            leaveOut(displaced);
        }
        if (room() == 0) {
            leaveOut(added);
            return;
        }
        added.entry.shown.add(added);
        (isCritical(added) ? critical : warnings).add(added);
        gauges.add(added.incident);
    }

    private void hide(Shown shown) {
        shown.entry.shown.remove(shown);
        (isCritical(shown) ? critical : warnings).remove(shown);
        gauges.remove(shown.incident);
    }

    private void leaveOut(Shown shown) {
        leftOut++;
        if (isCritical(shown)) {
            shown.entry.criticalLeftOut++;
        } else {
            shown.entry.warningsLeftOut++;
        }
    }

    private int room() {
        return cap - critical.size() - warnings.size();
    }

    private static boolean isCritical(Shown shown) {
        return shown.incident.severity() == Incident.Severity.CRITICAL;
    }
}
