package dev.undercurrent.engine.internal.stage;

import dev.undercurrent.filters.Tick;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * What the engine can be told about one series.
 *
 * @param <S> what the driver knows the source of an input by, such as a record or the number of a line. The engine hands it back with
 *     the results.
 */
public sealed interface Input<S> {
    /** The key of the state that this is for. */
    String series();

    /** Where it came from; null for a timer. */
    default @Nullable S source() {
        return null;
    }

    /** A tick. {@code timestamp} is when its record arrived, in epoch milliseconds. */
    record TickInput<S>(String series, Tick tick, long timestamp, S source) implements Input<S> {}

    /** A request that the series start afresh. */
    record ResetInput<S>(String series, long timestamp, S source) implements Input<S> {}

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
        NEW_RULE
    }
}
