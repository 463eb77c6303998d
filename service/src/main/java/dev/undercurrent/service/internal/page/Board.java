package dev.undercurrent.service.internal.page;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.undercurrent.serdes.internal.output.EstimateJson;
import dev.undercurrent.serdes.internal.output.EventJson;
import dev.undercurrent.topology.internal.metrics.Attention;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;

/**
 * The recent committed estimates that the live page shows, bounded in bytes. Every series keeps its latest, and those
 * that someone looks at keep a history, as all do while there is room.
 */
public final class Board {
    private static final int HISTORY = 600;
    private static final int BYTES_PER_ENTRY = 100;
    private static final String SURPRISE = ",\"surprise\":";

    /**
     * One estimate.
     *
     * @param serial counts up across all series, so that a reader can ask for what is new
     * @param truth the hidden state, where it is known
     * @param timestamp when its tick came, or 0 if that is not known
     */
    public record Entry(long serial, String json, List<Double> truth, long timestamp) {
        /** The estimate's fields; none if someone else has written to the topic what is no estimate. */
        public Map<String, String> fields() {
            try {
                return EstimateJson.flatten(json.getBytes(UTF_8));
            } catch (IOException e) {
                return Map.of();
            }
        }

        boolean isEstimate() {
            return fields().keySet().containsAll(Set.of("series", "step", "status"));
        }
    }

    /** A series' latest estimate, and how unusual its recent ticks were. */
    record Ranked(Entry latest, Attention attention) {}

    private final long maxBytes;
    private final EventLog events = new EventLog();
    private final Map<String, Attention> attention = new HashMap<>();

    /** Least recently updated first. The values are checked only when they are shown, which few ever are. */
    private final Map<String, Deque<Entry>> series = new LinkedHashMap<>();

    /** The series that hold more than their latest, least recently looked at first. */
    private final Set<String> withHistory = new LinkedHashSet<>();

    private final Map<String, NavigableMap<Long, List<Double>>> truths = new HashMap<>();
    private long bytes;
    private long received;
    private long delayMillis;

    public Board(long maxBytes) {
        this.maxBytes = maxBytes;
    }

    /** Gives the hidden state of a step whose estimate is yet to come. */
    public synchronized void reveal(String name, long step, double[] state) {
        NavigableMap<Long, List<Double>> pending = truths.computeIfAbsent(name, any -> new TreeMap<>());
        pending.put(step, Arrays.stream(state).boxed().toList());
        pending.headMap(step - HISTORY).clear();
    }

    /** {@code json} is an estimate of the named series, whose tick came at {@code timestamp}. */
    public synchronized void add(String name, byte[] json, long timestamp) {
        Entry entry = new Entry(++received, new String(json, UTF_8), List.of(), timestamp);
        delayMillis = timestamp > 0 ? Math.max(0, System.currentTimeMillis() - timestamp) : delayMillis;
        List<byte[]> own = EventJson.within(json);
        own.forEach(events::add);
        attention.merge(
                name,
                new Attention(
                        surprise(entry.json), !own.isEmpty() || entry.json.contains(",\"lostTrack\":true"), timestamp),
                Attention::or);
        NavigableMap<Long, List<Double>> pending = truths.get(name);
        if (pending != null) {
            entry = new Entry(
                    received,
                    entry.json,
                    pending.getOrDefault(Long.valueOf(entry.fields().getOrDefault("step", "-1")), List.of()),
                    timestamp);
        }
        Deque<Entry> history = Objects.requireNonNullElseGet(series.remove(name), () -> new ArrayDeque<>(2));
        series.put(name, history);
        history.addLast(entry);
        bytes += size(entry);
        if (bytes < maxBytes / 2) {
            withHistory.add(name);
        }
        // An estimate with an event keeps the one before it, from which notifications learn the series' interval.
        trim(history, withHistory.contains(name) ? HISTORY : own.isEmpty() ? 1 : 2);
        while (bytes > maxBytes) {
            // Histories go before series do, except for the few that were looked at last.
            if (withHistory.size() > 8) {
                String idle = withHistory.iterator().next();
                withHistory.remove(idle);
                trim(Objects.requireNonNull(series.get(idle)), 1);
            } else {
                String oldest = series.keySet().iterator().next();
                withHistory.remove(oldest);
                attention.remove(oldest);
                trim(Objects.requireNonNull(series.remove(oldest)), 0);
            }
        }
    }

    /** An estimate's surprise, or 0. Every estimate passes here, so it is found without parsing the rest. */
    private static double surprise(String json) {
        int start = json.lastIndexOf(SURPRISE) + SURPRISE.length();
        int end = start;
        while (start >= SURPRISE.length()
                && end < json.length()
                && json.charAt(end) != ','
                && json.charAt(end) != '}') {
            end++;
        }
        try {
            double surprise = end > start ? Double.parseDouble(json.substring(start, end)) : 0;
            return Double.isFinite(surprise) ? Math.max(0, surprise) : 0;
        } catch (NumberFormatException notOurs) {
            return 0;
        }
    }

    synchronized void addEvent(byte[] json, long timestamp) {
        events.add(json)
                .ifPresent(name -> attention.computeIfPresent(
                        name,
                        (any, known) -> known.incident() && known.at() == timestamp
                                ? known
                                : known.or(new Attention(0, true, timestamp))));
    }

    EventLog events() {
        return events;
    }

    /** The time from the latest tick's timestamp until its committed estimate was read. */
    synchronized long delayMillis() {
        return delayMillis;
    }

    /** Least recently updated first. */
    synchronized List<String> names() {
        return List.copyOf(series.keySet());
    }

    /** The chosen series whose recent ticks were most unusual, the worst first. */
    synchronized List<Ranked> mostUnusual(Predicate<String> chosen, int most, long now) {
        return attention.entrySet().stream()
                .filter(each ->
                        (each.getValue().incident() || each.getValue().surprise() > 0) && chosen.test(each.getKey()))
                .map(each -> Map.entry(each.getValue().weight(now), each))
                .sorted(Map.Entry.comparingByKey(Comparator.reverseOrder()))
                .map(Map.Entry::getValue)
                .map(each -> new Ranked(
                        Objects.requireNonNull(series.get(each.getKey())).getLast(), each.getValue()))
                .filter(each -> each.latest.isEstimate())
                .limit(most)
                .toList();
    }

    private void trim(Deque<Entry> history, int length) {
        while (history.size() > length) {
            bytes -= size(history.removeFirst());
        }
    }

    private static long size(Entry entry) {
        return BYTES_PER_ENTRY + entry.json.length() * 5L / 4;
    }

    public synchronized long received() {
        return received;
    }

    /** The latest estimate of the first of some series, by name. */
    public synchronized List<Entry> latest(Predicate<String> chosen, int most) {
        return series.keySet().stream()
                .filter(chosen)
                .sorted()
                .limit(most)
                .map(name -> Objects.requireNonNull(series.get(name)).getLast())
                .toList();
    }

    /** Every series' latest estimate, least recently updated first. */
    synchronized Map<String, String> latestOfAll() {
        Map<String, String> latest = new LinkedHashMap<>();
        series.forEach((name, history) -> latest.put(name, history.getLast().json));
        return latest;
    }

    public synchronized Optional<Entry> latest(String name) {
        return Optional.ofNullable(series.get(name)).map(Deque::getLast);
    }

    /** A series' estimates after a serial number. Asking makes the series keep its history. */
    public synchronized List<Entry> history(String name, long after) {
        Deque<Entry> history = series.get(name);
        if (history == null) {
            return List.of();
        }
        withHistory.remove(name);
        withHistory.add(name);
        return history.stream().filter(entry -> entry.serial > after).toList();
    }
}
