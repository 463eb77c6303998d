package dev.undercurrent.serdes.internal.format;

import dev.undercurrent.filters.Rejection;
import dev.undercurrent.filters.Tick;
import dev.undercurrent.serdes.internal.text.RejectedException;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One way of writing records. It turns bytes into {@linkplain Tree trees}, in which a mapping then finds the ticks. */
@FunctionalInterface
public interface Format {
    /** The trees in a record. A tree may be wrapped in a {@link Point}. Where only a part of the record is wrong, a {@link BadPart} stands in its place. */
    List<Object> read(byte[] bytes, Delivery delivery) throws RejectedException;

    /** Whether {@link #read} would return at once. If not, the record's schema is being fetched. */
    default boolean ready(byte[] bytes, Delivery delivery) {
        return true;
    }

    /** A part of a record that cannot be read, with its text. */
    record BadPart(Rejection rejection, String text) {}

    /**
     * A tree of which its format knows more than its fields say.
     *
     * @param qualifiers what tells it from another measurement of the same name and tags, such as its unit. The first is the one
     *     that usually does, and the others are used only within one record.
     */
    record Point(Map<String, Object> tree, Tick.@Nullable Counter counter, List<Qualifier> qualifiers) {}

    /** A tag that a series gets only if its name would otherwise be that of another measurement. */
    record Qualifier(String tag, String value) {}
}
