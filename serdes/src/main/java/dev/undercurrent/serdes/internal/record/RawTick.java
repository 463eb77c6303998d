package dev.undercurrent.serdes.internal.record;

import static java.util.Objects.requireNonNullElse;

import dev.undercurrent.filters.Tick;
import dev.undercurrent.serdes.internal.format.Tree;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A tick's parts as a record or a row gave them.
 *
 * @param series the whole name, not yet checked
 * @param measure the name of its field, if it is one of those under {@code input.fields}, and otherwise empty
 * @param keyed whether all ticks of this series are sure to have this record's key, and so to come in order
 * @param time its text, or one of a {@link Tree}'s kinds of time
 * @param values each a {@link Double}, if the source had a number, or else its text
 * @param inputs likewise
 * @param noise likewise, the standard deviation of its own noise
 * @param label the text in the field of labels, or empty
 */
public record RawTick(
        String series,
        String measure,
        boolean keyed,
        @Nullable Object time,
        @Nullable String sequence,
        List<Object> values,
        List<Object> inputs,
        List<Object> noise,
        String label,
        Tick.@Nullable Counter counter)
        implements Reading {

    RawTick named(String other) {
        return new RawTick(other, measure, keyed, time, sequence, values, inputs, noise, label, counter);
    }

    RawTick countedBy(Tick.@Nullable Counter source) {
        return new RawTick(series, measure, keyed, time, sequence, values, inputs, noise, label, source);
    }

    /** The parts as JSON, for when they make no tick. */
    public String excerpt() {
        Map<String, Object> parts = new LinkedHashMap<>();
        parts.put("time", requireNonNullElse(time, Tree.NULL));
        parts.put("value", values.size() == 1 ? values.get(0) : values);
        parts.put("inputs", inputs.isEmpty() ? Tree.NULL : inputs);
        parts.put("noise", noise.isEmpty() ? Tree.NULL : noise.size() == 1 ? noise.get(0) : noise);
        parts.put("sequence", requireNonNullElse(sequence, Tree.NULL));
        parts.values().removeIf(Tree.NULL::equals);
        return Tree.text(parts);
    }
}
