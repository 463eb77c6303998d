package dev.undercurrent.engine.internal.order;

import dev.undercurrent.engine.internal.stage.InputProgress;
import java.time.Instant;
import java.util.Comparator;
import java.util.Map;

/**
 * A point in the input that a reader has passed. It covers the records that each partition had at some moment, or only those of them whose
 * ticks are before some time.
 *
 * @param serial counts up with the moment
 * @param ends each partition's next offset at that moment, for the input and for the repartition topic
 * @param before that time, as {@link #millis} gives it, or {@link Long#MAX_VALUE} for no limit
 * @param at that moment in epoch milliseconds, if it is known and there is no limit
 */
public record Watermark(long serial, Map<SourcePartition, Long> ends, long before, long at) {
    /** Covers no record. */
    public static final Watermark NONE = new Watermark(-1, Map.of());

    /** Each watermark covers all that those before it do. */
    public static final Comparator<Watermark> ORDER =
            Comparator.comparingLong(Watermark::serial).thenComparingLong(Watermark::before);

    public Watermark(long serial, Map<SourcePartition, Long> ends, long before) {
        this(serial, ends, before, InputProgress.UNKNOWN);
    }

    public Watermark(long serial, Map<SourcePartition, Long> ends) {
        this(serial, ends, Long.MAX_VALUE);
    }

    /** A time in epoch milliseconds, rounded down. Times too far off for a long are brought in, so each is below {@link Long#MAX_VALUE}. */
    public static long millis(Instant time) {
        long limit = Long.MAX_VALUE / 1000 - 1;
        return Math.max(-limit, Math.min(limit, time.getEpochSecond())) * 1000 + time.getNano() / 1_000_000;
    }

    long end(SourcePartition partition) {
        return ends.getOrDefault(partition, 0L);
    }

    boolean has(SourcePartition partition, long offset) {
        return offset < end(partition);
    }
}
