package dev.undercurrent.serdes.internal.record;

import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.serdes.internal.format.Tree;
import dev.undercurrent.serdes.internal.text.CommonTimes;
import dev.undercurrent.serdes.internal.text.RejectedException;
import java.time.temporal.Temporal;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Looks up a record's fields: first in an element of a list, then in the record around it, and last in its key and topic. */
record Scope(Object tree, @Nullable Scope outer) implements Mapping.Source<Field> {
    @Override
    public @Nullable Object find(Field field) {
        Object found = null;
        for (Scope at = this; at != null && found == null; at = at.outer) {
            found = field.in(at.tree);
        }
        return found;
    }

    @Override
    public @Nullable Object scalar(Field field) throws RejectedException {
        Object found = find(field);
        if (found != null && !Tree.isScalar(found)) {
            throw RejectedException.unreadable("the field " + Words.quote(field.leaf()) + " is not text or a number"
                    + (found instanceof List<?>
                            ? ". If it is a list of times beside lists of values, name it last under input.each"
                            : ""));
        }
        return Tree.isPresent(found) ? found : null;
    }

    @Override
    public @Nullable Object time(List<Field> time) throws RejectedException {
        Object first = scalar(time.get(0));
        if (first == null || time.size() == 1) {
            return first == null || first instanceof String || first instanceof Temporal ? first : Tree.text(first);
        }
        List<String> parts = new ArrayList<>();
        for (Field field : time) {
            Object part = scalar(field);
            if (part == null) {
                break;
            }
            parts.add(Tree.text(part));
        }
        return CommonTimes.joined(parts);
    }
}
