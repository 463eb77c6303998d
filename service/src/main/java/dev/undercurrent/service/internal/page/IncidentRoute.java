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
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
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
        Predicate<String> series = Overview.chosen(query);
        int limit = Page.limit(query);
        String state = query.getOrDefault("state", "");
        return switch (state) {
            case "" -> Page.json(array(log().all(series), limit));
            case "open" -> Page.json(array(log().open(series), limit));
            case "closed" -> Page.json(array(log().closed(series), limit));
            default -> Endpoints.Response.text(400, "state is " + Words.quote(state) + ", but must be open or closed");
        };
    }

    /** The incidents as they are now. */
    IncidentLog log() {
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

    /** The first of the incidents as a JSON array of their records. */
    static String array(List<Tagged> incidents, int most) {
        return incidents.stream()
                .limit(most)
                .map(each -> new String(IncidentJson.write(each), UTF_8))
                .collect(Collectors.joining(",", "[", "]"));
    }
}
