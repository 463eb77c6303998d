package dev.undercurrent.engine.internal.stage;

import dev.undercurrent.filters.Tick;
import dev.undercurrent.serdes.internal.saved.ImportPart;
import dev.undercurrent.serdes.internal.saved.Saved;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * What the engine can be told about one series.
 *
 * @param <S> what the driver knows the source of an input by, such as a record or the number of a line. The engine hands it back with
 *     the results.
 */
public sealed interface Input<S> {
    String series();

    /** What chooses the task that takes it. All that a window or a group needs has one key. */
    default String key() {
        return series();
    }

    /** Where it came from; null for a timer or a window. */
    default @Nullable S source() {
        return null;
    }

    /** A tick. {@code timestamp} is when its record arrived, in epoch milliseconds. */
    record TickInput<S>(String series, Tick tick, long timestamp, S source) implements Input<S> {}

    /** A tick for the windows or the group of a key. It has no source if it comes from saved state. */
    record FeedInput<S>(
            String series,
            String key,
            Tick tick,
            long timestamp,
            @Nullable S source) implements Input<S> {}

    /** The tick that a closed window gives a series, or one from saved state. {@code timestamp} is that of the input that closed it. */
    record WindowInput<S>(String series, Tick tick, long timestamp) implements Input<S> {}

    /** A request that the series start afresh, and with it all that windows make under its name as a key. */
    record ResetInput<S>(String series, long timestamp, S source) implements Input<S> {}

    /** A piece of saved state that has come through a topic. Its series is the key of the task that it is for. */
    record ImportInput<S>(String series, ImportPart part, S source) implements Input<S> {}

    /** Saved state that is to replace what the task has. Unless it {@code rewinds}, state that has got further is left alone. */
    record StateInput<S>(String series, Saved.State item, boolean rewinds) implements Input<S> {}

    /** Something has come due for a series that gets no ticks. Work that can be split goes on only while {@code hasTime} says so. */
    record TimerInput<S>(String series, Due due, long now, BooleanSupplier hasTime) implements Input<S> {}

    /** What a timer can ask for. */
    enum Due {
        /** The ticks that the series holds under {@code grace} are to be stepped. */
        RELEASE,
        /** The series has had no tick for its rule's {@code silence}. */
        SILENCE,
        /** The series has had no tick for its rule's {@code expireAfter}, and is to be deleted. */
        EXPIRY,
        /** The series has open incidents, and its rule has changed or gone, which may close them. */
        NEW_RULE,
        /** The input has ended, so the open windows of this key are to be closed. */
        END,
        /** The input has ended for now, and the last window of this key is to stay open. */
        PAUSE
    }
}
