package dev.undercurrent.engine.internal.order;

import static java.util.Objects.requireNonNullElseGet;

import dev.undercurrent.engine.internal.decode.TickHeaders;
import dev.undercurrent.engine.internal.store.StoredRecords;
import dev.undercurrent.engine.internal.store.WriteBuffer;
import dev.undercurrent.filters.Tick;
import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.serdes.internal.state.DamagedStateException;
import dev.undercurrent.serdes.internal.state.Envelope;
import dev.undercurrent.serdes.internal.state.StoredFormat;
import dev.undercurrent.serdes.internal.state.StoredFormat.Kind;
import java.io.ByteArrayOutputStream;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The waiting ticks of one series from one input partition, first in and first out. They are in the store, in numbered
 * pages, and the heap holds only the numbers and the page that is being filled.
 */
final class PartitionQueue {
    private static final Logger LOG = LoggerFactory.getLogger(PartitionQueue.class);

    /** A page is written once it has this size, or else at the next commit. */
    private static final int PAGE_BYTES = WriteBuffer.WRITER_BYTES;

    /** One more than the ticks in a row whose wrong clock a queue sees through. */
    private static final int LOOK_AHEAD = 4;

    /**
     * What decides when a tick's turn comes.
     *
     * @param time its own, or else that of its arrival; {@link Instant#MAX} for a request to reset
     */
    record Head(Instant time, long sequence, long timestamp, long inputOffset, long offset) {
        static final Comparator<Head> ORDER = Comparator.comparing(Head::time)
                .thenComparingLong(Head::sequence)
                .thenComparingLong(Head::timestamp)
                .thenComparingLong(Head::offset);

        static Head of(Envelope waiting) {
            Tick tick = waiting.parcel().tick();
            Instant arrival = Instant.ofEpochMilli(waiting.timestamp());
            boolean reset = TickHeaders.has(waiting.headers(), TickHeaders.RESET);
            return new Head(
                    reset ? Instant.MAX : tick == null ? arrival : tick.time().orElse(arrival),
                    tick == null ? 0 : tick.sequence().orElse(0),
                    waiting.timestamp(),
                    waiting.parcel().offset(),
                    waiting.offset());
        }

        boolean isReset() {
            return time.equals(Instant.MAX);
        }
    }

    final SourcePartition source;
    private final String series;

    /** The numbers of its pages run from the first up to the end, and may wrap around. */
    private int first;

    private int end;

    /** The ticks that come after those pages, if any do. */
    private @Nullable ByteArrayOutputStream filling;

    /** What is left of the first page, from when it is read until the next {@link #save}. */
    private @Nullable Deque<Envelope> open;

    /** Whether a tick has been taken from it. If none has, the store already holds what is left. */
    private boolean shortened;

    PartitionQueue(String series, SourcePartition source) {
        this.series = series;
        this.source = source;
    }

    /** Its name in the store. A topic's name has no spaces. */
    private String name() {
        return source.topic() + " " + source.partition() + " " + series;
    }

    /** The queue with a name in the store, with none of its pages yet. */
    static PartitionQueue named(String name) {
        String[] parts = name.split(" ", 3);
        return new PartitionQueue(parts[2], new SourcePartition(parts[0], Integer.parseInt(parts[1])));
    }

    String series() {
        return series;
    }

    /** Takes note of a page that the store has. They may come in any order. */
    void found(int page) {
        boolean only = first == end;
        first = only || page - first < 0 ? page : first;
        end = only || page - end >= 0 ? page + 1 : end;
    }

    void add(Envelope tick, StoredRecords records) {
        boolean begins = filling == null;
        ByteArrayOutputStream page = requireNonNullElseGet(filling, ByteArrayOutputStream::new);
        page.writeBytes(tick.toBytes());
        if (begins) {
            filling = page;
            records.buffer().postpone(this, () -> {
                filling = null;
                records.put(Kind.WAITING, end++, name(), Envelope.page(page.toByteArray()));
            });
        }
        if (page.size() >= PAGE_BYTES) {
            records.buffer().runPostponed(this);
        }
    }

    /** Null if the queue is empty. Its first page stays in the heap until {@link #save}. */
    @Nullable
    Head head(StoredRecords records) {
        Envelope next = openFirst(records).peek();
        if (next == null) {
            return null;
        }
        Head head = Head.of(next);
        if (head.isReset() || !head.time.isAfter(Instant.ofEpochMilli(head.timestamp))) {
            return head;
        }
        // A tick that is dated after its arrival and after those that follow it has a wrong clock. Waiting for its time
        // would make them all late.
        Instant turn = Collections.min(
                firstTicks(records).stream().map(tick -> Head.of(tick).time).toList());
        return new Head(turn, head.sequence, head.timestamp, head.inputOffset, head.offset);
    }

    /** The first few ticks, from the open page and from those after it. */
    private List<Envelope> firstTicks(StoredRecords records) {
        List<Envelope> ticks =
                new ArrayList<>(openFirst(records).stream().limit(LOOK_AHEAD).toList());
        if (ticks.size() < LOOK_AHEAD) {
            records.buffer().runPostponed(this);
        }
        try {
            for (int page = first + 1; page != end && ticks.size() < LOOK_AHEAD; page++) {
                ticks.addAll(Envelope.read(records.get(Kind.WAITING, page, name())));
            }
        } catch (DamagedStateException e) {
            // The page is set aside when its turn comes.
        }
        return ticks.subList(0, Math.min(LOOK_AHEAD, ticks.size()));
    }

    /** Removes the first tick. The store is behind until {@link #save}. */
    Envelope take(StoredRecords records) {
        Deque<Envelope> page = openFirst(records);
        Envelope tick = page.remove();
        shortened = true;
        if (page.isEmpty()) {
            dropFirst(records);
        }
        return tick;
    }

    private Deque<Envelope> openFirst(StoredRecords records) {
        while (open == null && hasPage(records)) {
            byte[] page = records.get(Kind.WAITING, first, name());
            try {
                open = new ArrayDeque<>(Envelope.read(page));
            } catch (DamagedStateException e) {
                LOG.error(
                        "Some stored ticks of {} from {} are damaged, and are kept for inspection",
                        Words.quote(series),
                        source);
                if (page != null) {
                    records.quarantine(StoredFormat.key(Kind.WAITING, first, name()), page, System.currentTimeMillis());
                }
                dropFirst(records);
            }
        }
        return open == null ? new ArrayDeque<>() : open;
    }

    private boolean hasPage(StoredRecords records) {
        if (first == end) {
            records.buffer().runPostponed(this);
        }
        return first != end;
    }

    private void dropFirst(StoredRecords records) {
        records.delete(Kind.WAITING, first++, name());
        close();
    }

    /** Stores what is left of the first page. */
    void save(StoredRecords records) {
        if (open != null && shortened) {
            records.put(Kind.WAITING, first, name(), Envelope.page(List.copyOf(open)));
        }
        close();
    }

    private void close() {
        open = null;
        shortened = false;
    }
}
