package dev.undercurrent.serdes.internal.file;

import dev.undercurrent.filters.Tick;
import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import dev.undercurrent.filters.internal.io.state.StoredTicks;
import dev.undercurrent.serdes.internal.record.RepeatedTime;
import java.io.IOException;
import java.time.Instant;
import java.util.Comparator;
import java.util.Optional;

/**
 * A tick on its way from a file.
 *
 * @param index its place among the file's ticks
 * @param repeated set if its time is a local one that comes twice, of which the tick has the first
 * @param label the text in the field of labels, or empty
 */
record FileTick(long index, long line, String series, Tick tick, Optional<RepeatedTime> repeated, String label) {
    /** Takes ticks. */
    @FunctionalInterface
    interface Taker {
        void take(FileTick tick) throws IOException;
    }

    static final Comparator<FileTick> LAST_FIRST =
            Comparator.comparingLong(FileTick::index).reversed();

    /** Ticks with no time come first, and those of one time keep their order. */
    static final Comparator<FileTick> BY_TIME = Comparator.comparing(
                    (FileTick each) -> each.tick.time().orElse(Instant.MIN))
            .thenComparingLong(FileTick::index);

    void write(StateWriter out) {
        out.int64(index);
        out.int64(line);
        out.text(series);
        StoredTicks.write(tick, out);
        out.time(repeated.map(RepeatedTime::second).orElse(null));
        out.text(label);
    }

    static FileTick read(StateReader in) {
        long index = in.int64();
        long line = in.int64();
        String series = in.text();
        Tick tick = StoredTicks.read(in);
        return new FileTick(
                index,
                line,
                series,
                tick,
                Optional.ofNullable(in.time())
                        .map(second -> new RepeatedTime(tick.time().orElseThrow(), second)),
                in.text());
    }
}
