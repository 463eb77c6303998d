package dev.undercurrent.service.internal.page;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.undercurrent.serdes.internal.output.EstimateJson;
import java.io.IOException;
import java.time.DateTimeException;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;

/** The latest events by their times, for the live page. One that comes both in its estimate and from the topic of events is kept once. */
final class EventLog {
    /** An event takes under a kilobyte of the heap. */
    static final int MOST = 10_000;

    private record Key(Instant time, long step, String series, String kind) {}

    /** Each event's JSON, newest first. */
    private final NavigableMap<Key, String> events = new TreeMap<>(Comparator.comparing(Key::time)
            .thenComparingLong(Key::step)
            .reversed()
            .thenComparing(Key::series)
            .thenComparing(Key::kind));

    /** Returns the event's series, unless the bytes are no event. */
    synchronized Optional<String> add(byte[] json) {
        Key key;
        try {
            Map<String, String> fields = EstimateJson.flatten(json);
            if (!fields.containsKey("series") || !fields.containsKey("kind")) {
                return Optional.empty();
            }
            key = new Key(
                    Optional.ofNullable(fields.get("time")).map(Instant::parse).orElse(Instant.MIN),
                    Long.parseLong(fields.getOrDefault("step", "0")),
                    fields.getOrDefault("series", ""),
                    fields.getOrDefault("kind", ""));
        } catch (IOException | DateTimeException | NumberFormatException notOurs) {
            return Optional.empty();
        }
        events.putIfAbsent(key, new String(json, UTF_8));
        if (events.size() > MOST) {
            events.pollLastEntry();
        }
        return Optional.of(key.series);
    }

    /** Those of some series, newest first. */
    synchronized List<String> of(Predicate<String> series) {
        return events.entrySet().stream()
                .filter(event -> series.test(event.getKey().series))
                .map(Map.Entry::getValue)
                .toList();
    }

    /** Whether older events may have been dropped. */
    synchronized boolean isFull() {
        return events.size() == MOST;
    }
}
