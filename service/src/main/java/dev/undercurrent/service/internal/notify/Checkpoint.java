package dev.undercurrent.service.internal.notify;

import java.time.Instant;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;

/**
 * How far a receiver has come in one partition. It is stored as the consumer group's offset, with metadata such as
 * {@code since=1700000000000 held=5-9,20-20}.
 *
 * @param offset the first record that has not been dealt with
 * @param since when the receiver was first started
 * @param held ranges of offsets, from first to last, in which the openings of open incidents have not been sent
 */
record Checkpoint(long offset, Instant since, NavigableMap<Long, Long> held) {
    private static final Pattern METADATA = Pattern.compile("since=(\\d{1,18}) held=([\\d,-]*).*");
    private static final Pattern RANGE = Pattern.compile("(\\d{1,18})-(\\d{1,18})");

    /** With offsets of 18 digits, these fit in the 4,096 characters that a broker allows by default. */
    static final int MOST_RANGES = 100;

    /** That of a receiver which has read nothing yet. */
    static Checkpoint first(Instant since) {
        return new Checkpoint(0, since, new TreeMap<>());
    }

    /** Reads a committed offset. One that somebody has set by hand has no metadata, and the receiver then counts as new. */
    static Checkpoint read(OffsetAndMetadata committed, Instant started) {
        Matcher metadata = METADATA.matcher(committed.metadata());
        NavigableMap<Long, Long> held = new TreeMap<>();
        if (!metadata.matches()) {
            return new Checkpoint(committed.offset(), started, held);
        }
        RANGE.matcher(metadata.group(2))
                .results()
                .forEach(range -> held.put(Long.valueOf(range.group(1)), Long.valueOf(range.group(2))));
        return new Checkpoint(committed.offset(), Instant.ofEpochMilli(Long.parseLong(metadata.group(1))), held);
    }

    /**
     * The ranges that cover the held openings and none of the sent ones. Beyond {@link #MOST_RANGES} the last range takes in the rest,
     * so that an opening may be sent again but is never taken for sent.
     */
    static NavigableMap<Long, Long> ranges(NavigableSet<Long> held, NavigableSet<Long> sent) {
        NavigableMap<Long, Long> ranges = new TreeMap<>();
        for (long offset : held) {
            Map.Entry<Long, Long> last = ranges.lastEntry();
            boolean joins = last != null
                    && (ranges.size() == MOST_RANGES
                            || sent.subSet(last.getValue(), offset).isEmpty());
            ranges.put(last != null && joins ? last.getKey() : Long.valueOf(offset), offset);
        }
        return ranges;
    }

    boolean holds(long opening) {
        Map.Entry<Long, Long> range = held.floorEntry(opening);
        return range != null && opening <= range.getValue();
    }

    OffsetAndMetadata write() {
        String ranges = held.entrySet().stream()
                .map(range -> range.getKey() + "-" + range.getValue())
                .collect(Collectors.joining(","));
        return new OffsetAndMetadata(offset, "since=" + since.toEpochMilli() + " held=" + ranges);
    }
}
