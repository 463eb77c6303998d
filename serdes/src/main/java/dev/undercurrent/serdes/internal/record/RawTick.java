package dev.undercurrent.serdes.internal.record;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A tick's parts as a record or a row gave them.
 *
 * @param values each a {@link Double}, if the source had a number, or else its text
 * @param inputs likewise
 */
public record RawTick(
        @Nullable String series,
        @Nullable String time,
        @Nullable String sequence,
        List<Object> values,
        List<Object> inputs) {}
