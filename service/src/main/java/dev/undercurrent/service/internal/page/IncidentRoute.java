package dev.undercurrent.service.internal.page;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.undercurrent.filters.Incident;
import dev.undercurrent.filters.internal.io.text.TaggedNames;
import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.serdes.internal.output.IncidentJson;
import dev.undercurrent.serdes.internal.output.IncidentJson.Tagged;
import dev.undercurrent.service.internal.cluster.Cluster;
import dev.undercurrent.service.internal.cluster.TopicTail;
import dev.undercurrent.service.internal.http.Endpoints;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Answers {@code /incidents}, and gives the overview its open incidents. They come from the topic of incidents, which has those of all
 * instances. If there is no such topic, or until it has been read, they are the ones that are open on this instance.
 */
public final class IncidentRoute implements Endpoints.Route {
    private final boolean tagged;
    private final Supplier<List<Incident>> openHere;
    private volatile @Nullable IncidentLog committed;

    /** {@code tagged} says whether series' names end with their tags. */
    public IncidentRoute(boolean tagged, Supplier<List<Incident>> openHere) {
        this.tagged = tagged;
        this.openHere = openHere;
    }

    /** Starts to follow the topic of incidents. It is read from its beginning, as an incident may have been open for any time. */
    public RetryingReader follow(Cluster cluster, String topic) {
        return new RetryingReader(topic, running -> {
            try (TopicTail tail = new TopicTail(cluster, topic, Long.MAX_VALUE)) {
                IncidentLog log = new IncidentLog();
                // Part of the way through, incidents that are long over would be listed as open.
                tail.catchUp(log::add, running);
                show(log);
                while (running.getAsBoolean()) {
                    tail.poll().forEach(log::add);
                }
            }
        });
    }

    /** From now on the answers come from this log. */
    void show(IncidentLog log) {
        committed = log;
    }

    @Override
    public Endpoints.Response answer(String rest, Map<String, String> query) {
        Predicate<String> series = SeriesSearch.of(query);
        int limit = Queries.limit(query);
        String state = query.getOrDefault("state", "");
        return switch (state) {
            case "" -> Queries.json(JsonText.array(json(log().all(series)), limit));
            case "open" -> Queries.json(JsonText.array(json(log().open(series)), limit));
            case "closed" -> Queries.json(JsonText.array(json(log().closed(series)), limit));
            default -> Endpoints.Response.text(400, "state is " + Words.quote(state) + ", but must be open or closed");
        };
    }

    /** The open incidents of some series, and the latest closed ones, each as JSON. */
    record Listing(List<String> open, List<String> closed) {}

    /** What the page shows. With no topic of incidents, the estimates' trail covers more than this instance's own do. */
    Listing listing(Predicate<String> series, IncidentTrail trail) {
        IncidentLog ofAll = committed;
        if (ofAll != null) {
            return new Listing(json(ofAll.open(series)), json(ofAll.closed(series)));
        }
        List<Incident> held = openHere.get();
        trail.complete(held);
        // An incident is in no estimate if output.fields leaves it out, or if it is a silence.
        List<Tagged> unseen = log().open(series).stream()
                .filter(each -> !trail.hasSeen(each.incident()))
                .toList();
        return new Listing(
                Stream.concat(trail.open(series).stream(), json(unseen).stream())
                        .sorted(Comparator.comparing(json -> !json.contains("\"severity\":\"critical\"")))
                        .toList(),
                trail.closed(series));
    }

    /** The incidents as they are now. */
    private IncidentLog log() {
        IncidentLog ofAll = committed;
        if (ofAll != null) {
            return ofAll;
        }
        IncidentLog own = new IncidentLog();
        for (Incident incident : openHere.get()) {
            own.add(new Tagged(incident, tagged ? TaggedNames.tags(incident.series()) : Map.of()), Instant.EPOCH);
        }
        return own;
    }

    private static List<String> json(List<Tagged> incidents) {
        return incidents.stream()
                .map(each -> new String(IncidentJson.write(each), UTF_8))
                .toList();
    }
}
