package dev.undercurrent.service.internal.page;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.undercurrent.serdes.internal.output.EstimateJson;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** The latest events, for the live page. One that comes both in its estimate and from the topic of events is kept once. */
final class EventLog {
    private static final int MOST = 1000;

    private record Key(String series, String step, String time, String kind) {}

    /** Each event's JSON, oldest first. */
    private final Map<Key, String> events = new LinkedHashMap<>();

    /** Returns the event's series, unless the bytes are no event. */
    synchronized Optional<String> add(byte[] json) {
        Map<String, String> fields;
        try {
            fields = EstimateJson.flatten(json);
        } catch (IOException e) {
            return Optional.empty();
        }
        String series = fields.get("series");
        String kind = fields.get("kind");
        if (series == null || kind == null) {
            return Optional.empty();
        }
        events.putIfAbsent(
                new Key(series, fields.getOrDefault("step", ""), fields.getOrDefault("time", ""), kind),
                new String(json, UTF_8));
        if (events.size() > MOST) {
            events.remove(events.keySet().iterator().next());
        }
        return Optional.of(series);
    }

    /** Those of some series as a JSON array, newest first. */
    synchronized String latest(Predicate<String> series, int most) {
        List<Key> keys = new ArrayList<>(events.keySet());
        Collections.reverse(keys);
        return keys.stream()
                .filter(key -> series.test(key.series))
                .limit(most)
                .map(events::get)
                .collect(Collectors.joining(",", "[", "]"));
    }
}
