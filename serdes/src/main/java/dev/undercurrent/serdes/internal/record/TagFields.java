package dev.undercurrent.serdes.internal.record;

import dev.undercurrent.serdes.internal.format.Tree;
import dev.undercurrent.serdes.internal.text.RecordLimits;
import dev.undercurrent.serdes.internal.text.RejectedException;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/** The tags of one tick, from the fields and objects that {@code input.tags} names. */
final class TagFields {
    private final List<Field> fields;

    /** The name of each field as a tag, which is its whole path if another field ends the same. */
    private final List<String> names;

    TagFields(List<Field> fields) {
        this.fields = fields;
        names = fields.stream()
                .map(field ->
                        fields.stream().anyMatch(other -> other.leaf().equals(field.leaf()) && !other.equals(field))
                                ? String.join(".", field.path())
                                : field.leaf().replaceFirst("^\\$(?=key$|topic$)", ""))
                .toList();
    }

    SortedMap<String, String> find(Scope scope) throws RejectedException {
        if (fields.isEmpty()) {
            return Collections.emptySortedMap();
        }
        SortedMap<String, String> tags = new TreeMap<>();
        for (int k = 0; k < fields.size(); k++) {
            Object found = fields.get(k).find(scope);
            if (found != null) {
                add(found instanceof Map<?, ?> ? "" : names.get(k), found, names.get(k), tags);
            }
        }
        return tags;
    }

    private static void add(String name, Object value, String source, SortedMap<String, String> tags)
            throws RejectedException {
        if (value instanceof Map<?, ?> object) {
            for (Map.Entry<?, ?> entry : object.entrySet()) {
                add(
                        name.isEmpty() ? entry.getKey().toString() : name + "." + entry.getKey(),
                        entry.getValue(),
                        source,
                        tags);
            }
        } else if (Tree.isPresent(value)) {
            String text = Tree.text(value);
            String free = name;
            // Two objects may each have a tag of one name, and neither may be lost.
            while (!tags.getOrDefault(free, text).equals(text)) {
                free = source + "." + free;
            }
            tags.put(free, text);
            if (tags.size() > RecordLimits.MAX_TAGS) {
                throw RecordLimits.tooManyTags();
            }
        }
    }
}
