package dev.undercurrent.serdes.internal.state;

import dev.undercurrent.filters.Tick;
import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import dev.undercurrent.filters.internal.io.state.StoredTicks;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** The payloads of the records that hold a series: its activity, its snapshot and the pages of its tail. {@link StoredFormat} frames them. */
public final class StoredSeries {
    /**
     * When a series last had a tick, by the wall clock and by the records' timestamps, in epoch milliseconds.
     *
     * @param holding whether it holds ticks under {@code grace}
     * @param silenceNoted whether the silence since that tick has been reported
     */
    public record Activity(long processedAt, long streamTime, boolean holding, boolean silenceNoted) {}

    /** A series at one moment. Each snapshot has the next generation, which its tail's pages repeat. */
    @SuppressWarnings("ArrayRecordComponent") // It is only passed along, never compared.
    public record Snapshot(long generation, String rule, byte[] series) {}

    /** Some of what a series did after a snapshot: a tick that it accepted, or, if empty, a release of held ticks. */
    public record Page(long generation, List<Optional<Tick>> entries) {}

    /** The entries on a full page. */
    public static final int PAGE_ENTRIES = 4;

    private StoredSeries() {}

    /** The record of a series that is neither silent nor has an incident ends after its first flag. */
    public static byte[] write(Activity activity, StoredIncidents incidents) {
        return StoredFormat.seal(out -> {
            out.int64(activity.processedAt);
            out.int64(activity.streamTime);
            out.flag(activity.holding);
            if (activity.silenceNoted || !incidents.open().isEmpty()) {
                out.flag(activity.silenceNoted);
                incidents.write(out);
            }
        });
    }

    public static Activity readActivity(byte[] value) {
        return readActivity(new StateReader(StoredFormat.open(value)));
    }

    private static Activity readActivity(StateReader in) {
        return new Activity(in.int64(), in.int64(), in.flag(), in.hasMore() && in.flag());
    }

    /** The open incidents at the end of a series' record of activity. */
    public static StoredIncidents readIncidents(String series, byte[] value) {
        StateReader in = new StateReader(StoredFormat.open(value));
        readActivity(in);
        return in.hasMore() ? StoredIncidents.read(series, in) : StoredIncidents.NONE;
    }

    /** The bytes of a snapshot, to be {@linkplain StoredFormat#split split}. */
    public static byte[] write(Snapshot snapshot) {
        byte[] head = StateWriter.bytes(out -> {
            out.int64(snapshot.generation);
            out.text(snapshot.rule);
        });
        byte[] whole = Arrays.copyOf(head, head.length + snapshot.series.length);
        System.arraycopy(snapshot.series, 0, whole, head.length, snapshot.series.length);
        return whole;
    }

    /** Throws a {@link NewerStateException} if the series' own bytes are from a newer release. */
    public static Snapshot readSnapshot(byte[] whole) {
        StateReader in = new StateReader(whole);
        long generation = in.int64();
        String rule = in.text();
        requireKnownSnapshot(in.copy());
        return new Snapshot(generation, rule, in.rest());
    }

    /** Throws a {@link NewerStateException} if a series' own bytes are from a newer release. */
    public static void requireKnownSnapshot(StateReader series) {
        int version = series.int32();
        if (version > StateWriter.SNAPSHOT_FORMAT) {
            throw new NewerStateException(version, StateWriter.SNAPSHOT_FORMAT);
        }
    }

    /** A page with no entry yet. */
    public static byte[] newPage(long generation) {
        return StoredFormat.seal(out -> out.int64(generation));
    }

    /** A copy of a page with one more entry. */
    public static byte[] append(byte[] page, Optional<Tick> entry) {
        return StoredFormat.sealed(StateWriter.bytes(out -> {
            out.raw(page);
            out.flag(entry.isPresent());
            entry.ifPresent(tick -> StoredTicks.write(tick, out));
        }));
    }

    public static Page readPage(byte[] value) {
        StateReader in = new StateReader(StoredFormat.open(value));
        Page page = new Page(in.int64(), new ArrayList<>());
        while (in.hasMore()) {
            page.entries.add(in.flag() ? Optional.of(StoredTicks.read(in)) : Optional.empty());
        }
        return page;
    }
}
