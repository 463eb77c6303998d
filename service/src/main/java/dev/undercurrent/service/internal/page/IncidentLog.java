package dev.undercurrent.service.internal.page;

import dev.undercurrent.filters.Incident;
import dev.undercurrent.serdes.internal.output.IncidentJson;
import dev.undercurrent.serdes.internal.output.IncidentJson.Tagged;
import java.io.IOException;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The incidents that are open and the latest that have closed, each as its last record, in bounded memory. */
public final class IncidentLog {
    private static final Logger LOG = LoggerFactory.getLogger(IncidentLog.class);

    /** An entry takes about a kilobyte of the heap. */
    static final int MOST_OPEN = 20_000;

    static final int MOST_CLOSED = 1000;

    /** A record, and when its incident started or, if it has closed, ended. */
    private record Entry(Tagged tagged, Instant at) {
        Incident incident() {
            return tagged.incident();
        }
    }

    private static final Comparator<Entry> NEWEST_FIRST = Comparator.comparing(Entry::at)
            .thenComparingLong(entry -> entry.incident().step())
            .reversed()
            .thenComparing(entry -> entry.incident().id());

    private final Map<String, Entry> byId = new HashMap<>();
    private final NavigableSet<Entry> closed = new TreeSet<>(NEWEST_FIRST);
    private final NavigableSet<Entry> open = new TreeSet<>(
            Comparator.comparing((Entry entry) -> entry.incident().severity() != Incident.Severity.CRITICAL)
                    .thenComparing(NEWEST_FIRST));
    private boolean overflowed;

    /** Takes a record of the topic of incidents. One that is no incident is passed over. */
    public void add(ConsumerRecord<byte[], byte[]> record) {
        if (record.value() != null) {
            try {
                add(IncidentJson.read(record.value()), Instant.ofEpochMilli(record.timestamp()));
            } catch (IOException e) {
                LOG.debug("A record of {} is no incident: {}", record.topic(), e.getMessage());
            }
        }
    }

    /** Replaces any earlier record of the same incident. If its ticks have no times, it is sorted by {@code written}. */
    synchronized void add(Tagged tagged, Instant written) {
        Incident incident = tagged.incident();
        Instant at = incident.ending()
                .map(Incident.Ending::endedAt)
                .orElse(incident.startedAt())
                .orElse(written);
        Entry entry = new Entry(tagged, at);
        Entry earlier = byId.put(incident.id(), entry);
        if (earlier != null) {
            (earlier.incident().open() ? open : closed).remove(earlier);
        }
        (incident.open() ? open : closed).add(entry);
        if (closed.size() > MOST_CLOSED) {
            dropLast(closed);
        }
        if (open.size() > MOST_OPEN) {
            dropLast(open);
            warnOnce();
        }
    }

    private void dropLast(NavigableSet<Entry> entries) {
        Entry last = entries.last();
        entries.remove(last);
        byId.remove(last.incident().id());
    }

    private void warnOnce() {
        if (!overflowed) {
            overflowed = true;
            LOG.warn(
                    "Over {} incidents were open at once, so the list of incidents lacks the oldest, warnings first",
                    MOST_OPEN);
        }
    }

    /** The open incidents of some series: the critical ones first, and then the newest. */
    public synchronized List<Tagged> open(Predicate<String> series) {
        return chosen(open, series);
    }

    /** The latest closed incidents of some series, the one that ended last first. */
    synchronized List<Tagged> closed(Predicate<String> series) {
        return chosen(closed, series);
    }

    /** The open ones and then the closed, as of one moment, so that none is listed twice. */
    synchronized List<Tagged> all(Predicate<String> series) {
        return Stream.concat(open(series).stream(), closed(series).stream()).toList();
    }

    private static List<Tagged> chosen(NavigableSet<Entry> entries, Predicate<String> series) {
        return entries.stream()
                .filter(entry -> series.test(entry.incident().series()))
                .map(Entry::tagged)
                .toList();
    }
}
