package dev.undercurrent.service.internal.page;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.io.NumberInput;
import dev.undercurrent.serdes.internal.output.EstimateJson;
import dev.undercurrent.serdes.internal.output.EventJson;
import dev.undercurrent.serdes.internal.text.RecordLimits;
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
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * The recent committed estimates that the live page shows, bounded in bytes, with their events and incidents. Every series keeps its latest
 * estimate, and those that someone looks at keep a history, as all do while there is room.
 */
public final class Board {
    /** The most estimates that a series keeps. */
    static final int HISTORY = 600;

    /** The heap that an estimate takes beside its text, and a series beside its name and its estimates. */
    private static final int BYTES_PER_ENTRY = 90;

    private static final int BYTES_PER_SERIES = 250;

    /** This many of the series that were looked at last keep their history, even if others have to go for it. */
    private static final int WATCHED = 8;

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

    /** What is kept of one series. */
    private static final class Kept {
        final Deque<Entry> history = new ArrayDeque<>(1);
        Attention attention = Attention.NONE;
    }

    private final long maxBytes;
    private final EventLog events = new EventLog();
    private final IncidentTrail incidents = new IncidentTrail();

    /** Least recently updated first. The estimates are checked only when they are shown, which few ever are. */
    private final Map<String, Kept> series = new LinkedHashMap<>();

    /** The series that hold more than their latest, least recently looked at first. */
    private final Set<String> withHistory = new LinkedHashSet<>();

    private final Map<String, NavigableMap<Long, List<Double>>> truths = new HashMap<>();
    private long bytes;
    private long received;
    private long delayMillis;
    private boolean full;

    public Board(long maxBytes) {
        this.maxBytes = maxBytes;
    }

    /** A board with the page's share of this JVM's heap: a tenth, and at most 192 MB. */
    public static Board forThisHeap() {
        return new Board(Math.min(192L << 20, Runtime.getRuntime().maxMemory() / 10));
    }

    /** Gives the hidden state of a step whose estimate is yet to come. */
    public synchronized void reveal(String name, long step, double[] state) {
        NavigableMap<Long, List<Double>> pending = truths.computeIfAbsent(name, any -> new TreeMap<>());
        pending.put(step, Arrays.stream(state).boxed().toList());
        pending.headMap(step - HISTORY).clear();
    }

    /** {@code json} is the next estimate of the named series, whose tick came at {@code timestamp}. */
    public synchronized void add(String name, byte[] json, long timestamp) {
        Entry entry = entry(name, json, timestamp);
        delayMillis = timestamp > 0 ? Math.max(0, System.currentTimeMillis() - timestamp) : delayMillis;
        incidents.follow(name, entry.json);
        keep(name, entry, json, false);
    }

    /** Adds an estimate that was read before a restart. It goes before the series' latest from then, unless it is that one. */
    synchronized void addAgain(String name, byte[] json, long timestamp) {
        keep(name, entry(name, json, timestamp), json, true);
    }

    private Entry entry(String name, byte[] json, long timestamp) {
        Entry entry = new Entry(++received, new String(json, UTF_8), List.of(), timestamp);
        NavigableMap<Long, List<Double>> pending = truths.get(name);
        return pending == null
                ? entry
                : new Entry(
                        received,
                        entry.json,
                        pending.getOrDefault(Long.valueOf(entry.fields().getOrDefault("step", "-1")), List.of()),
                        timestamp);
    }

    private void keep(String name, Entry entry, byte[] json, boolean again) {
        List<byte[]> own = EventJson.within(json);
        own.forEach(events::add);
        Kept kept = series.remove(name);
        if (kept == null) {
            kept = new Kept();
            bytes += size(name);
        }
        series.put(name, kept);
        kept.attention = kept.attention.or(new Attention(
                surprise(entry.json), !own.isEmpty() || entry.json.contains(",\"lostTrack\":true"), entry.timestamp));
        Entry saved = again && !kept.history.isEmpty() && kept.history.getLast().timestamp == 0
                ? kept.history.removeLast()
                : null;
        kept.history.addLast(entry);
        bytes += size(entry);
        if (saved != null && saved.json.equals(entry.json)) {
            bytes -= size(saved);
        } else if (saved != null) {
            kept.history.addLast(saved);
        }
        if (bytes < maxBytes / 2) {
            withHistory.add(name);
        }
        // An estimate with an event keeps the one before it, from which notifications learn the series' interval.
        trim(kept, withHistory.contains(name) ? HISTORY : own.isEmpty() ? 1 : 2);
        makeRoom();
    }

    /** Histories go before series do. */
    private void makeRoom() {
        while (bytes > maxBytes) {
            boolean historyGoes = withHistory.size() > WATCHED;
            String name =
                    (historyGoes ? withHistory : series.keySet()).iterator().next();
            withHistory.remove(name);
            Kept old = requireNonNull(series.get(name));
            trim(old, historyGoes ? 1 : 0);
            if (historyGoes) {
                // The queue's array would stay as long as the history was.
                Kept small = new Kept();
                small.history.addAll(old.history);
                small.attention = old.attention;
                series.put(name, small);
            } else {
                series.remove(name);
                bytes -= size(name);
                full = true;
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
            double surprise = end > start ? NumberInput.parseDouble(json.substring(start, end), true) : 0;
            return Double.isFinite(surprise) ? Math.max(0, surprise) : 0;
        } catch (NumberFormatException notOurs) {
            return 0;
        }
    }

    synchronized void addEvent(byte[] json, long timestamp) {
        events.add(json)
                .map(series::get)
                .filter(kept -> !kept.attention.incident() || kept.attention.at() != timestamp)
                .ifPresent(kept -> kept.attention = kept.attention.or(new Attention(0, true, timestamp)));
    }

    EventLog events() {
        return events;
    }

    IncidentTrail incidents() {
        return incidents;
    }

    /** The time from the latest tick's timestamp until its committed estimate was read. */
    synchronized long delayMillis() {
        return delayMillis;
    }

    /** Whether it has had to drop a series. */
    synchronized boolean isFull() {
        return full;
    }

    /** Least recently updated first. */
    synchronized List<String> names() {
        return List.copyOf(series.keySet());
    }

    /** The chosen series whose recent ticks were most unusual, the worst first. */
    List<Ranked> mostUnusual(Predicate<String> chosen, int most, long now) {
        // The series are ranked outside the lock, for which new estimates wait.
        Stream<Map.Entry<Double, Ranked>> weighed = ranked().stream()
                .filter(each -> chosen.test(each.getKey()))
                .map(each -> Map.entry(each.getValue().attention.weight(now), each.getValue()));
        return first(weighed, Map.Entry.<Double, Ranked>comparingByKey().reversed(), most).stream()
                .map(Map.Entry::getValue)
                .filter(each -> each.latest.isEstimate())
                .toList();
    }

    private synchronized List<Map.Entry<String, Ranked>> ranked() {
        return series.entrySet().stream()
                .filter(each -> each.getValue().attention.incident()
                        || each.getValue().attention.surprise() > 0)
                .map(each -> Map.entry(
                        each.getKey(), new Ranked(each.getValue().history.getLast(), each.getValue().attention)))
                .toList();
    }

    /** The first few of many items in an order, which are found without sorting the rest. */
    private static <T> List<T> first(Stream<T> items, Comparator<T> order, int most) {
        PriorityQueue<T> kept = new PriorityQueue<>(order.reversed());
        items.forEach(item -> {
            if (kept.size() < most || (most > 0 && order.compare(item, kept.element()) < 0)) {
                kept.add(item);
            }
            if (kept.size() > most) {
                kept.remove();
            }
        });
        return kept.stream().sorted(order).toList();
    }

    private void trim(Kept kept, int length) {
        while (kept.history.size() > length) {
            bytes -= size(kept.history.removeFirst());
        }
    }

    private static long size(Entry entry) {
        return BYTES_PER_ENTRY + textBytes(entry.json);
    }

    private static long size(String name) {
        return BYTES_PER_SERIES + textBytes(name);
    }

    /** Java stores two bytes for each character of a text that is not all Latin-1. Only its start is looked at, where the series' name is. */
    private static long textBytes(String text) {
        int bits = 0;
        for (int i = 0; i < Math.min(text.length(), RecordLimits.MAX_NAME_BYTES); i++) {
            bits |= text.charAt(i);
        }
        return (bits > 0xFF ? 2L : 1L) * text.length();
    }

    public synchronized long received() {
        return received;
    }

    /** The latest estimate of the first of some series, by name. */
    public List<Entry> latest(Predicate<String> chosen, int most) {
        return first(names().stream().filter(chosen), Comparator.<String>naturalOrder(), most).stream()
                .flatMap(name -> latest(name).stream())
                .toList();
    }

    /** Every series' latest estimate, least recently updated first. */
    synchronized Map<String, String> latestOfAll() {
        Map<String, String> latest = new LinkedHashMap<>();
        series.forEach((name, kept) -> latest.put(name, kept.history.getLast().json));
        return latest;
    }

    public synchronized Optional<Entry> latest(String name) {
        return Optional.ofNullable(series.get(name)).map(kept -> kept.history.getLast());
    }

    /** A series' estimates after a serial number. Asking makes the series keep its history. */
    public synchronized List<Entry> history(String name, long after) {
        Kept kept = series.get(name);
        if (kept == null) {
            return List.of();
        }
        withHistory.remove(name);
        withHistory.add(name);
        return kept.history.stream().filter(entry -> entry.serial > after).toList();
    }
}
