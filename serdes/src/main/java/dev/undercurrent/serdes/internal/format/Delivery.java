package dev.undercurrent.serdes.internal.format;

import java.time.Instant;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What is known of a record apart from its key and its value.
 *
 * @param source its topic, or the name of its file
 * @param arrival when it came, for times that are written relative to that
 * @param headers gives the value of the last header of a name, or null
 */
public record Delivery(String source, Instant arrival, Function<String, byte @Nullable []> headers) {
    /** For a record with no headers. */
    public Delivery(String source, Instant arrival) {
        this(source, arrival, name -> null);
    }
}
