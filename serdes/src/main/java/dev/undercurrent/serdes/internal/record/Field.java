package dev.undercurrent.serdes.internal.record;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.core.JsonPointer;
import dev.undercurrent.serdes.internal.config.FieldNames;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A field that a configuration names: by a plain name, or by a JSON Pointer if that starts with a slash. */
public record Field(String name, List<String> path) {
    public static Field of(String name) {
        String pointer = name.startsWith(FieldNames.KEY + "/") ? "/" + name : name;
        if (!pointer.startsWith("/")) {
            return new Field(name, List.of(name));
        }
        List<String> path = new ArrayList<>();
        for (JsonPointer rest = JsonPointer.compile(pointer); !rest.matches(); rest = rest.tail()) {
            path.add(rest.getMatchingProperty());
        }
        return new Field(name, path);
    }

    /** The field at a path, under its shortest name. */
    public static Field at(List<String> path) {
        return new Field(
                path.size() == 1 && !path.get(0).startsWith("/")
                        ? path.get(0)
                        : path.stream()
                                .map(step -> "/" + step.replace("~", "~0").replace("/", "~1"))
                                .collect(joining()),
                path);
    }

    static List<Field> all(Collection<String> names) {
        return names.stream().map(Field::of).toList();
    }

    /** The last step of the path. */
    public String leaf() {
        return path.get(path.size() - 1);
    }

    /** The value in a tree, or null if it is not there. */
    public @Nullable Object in(Object tree) {
        Object at = tree;
        for (int step = 0; step < path.size() && at != null; step++) {
            at = at instanceof Map<?, ?> object ? object.get(path.get(step)) : item(at, path.get(step));
        }
        return at;
    }

    private static @Nullable Object item(Object tree, String step) {
        if (!(tree instanceof List<?> list)) {
            return null;
        }
        int index = JsonPointer.compile("/" + step).getMatchingIndex();
        return index >= 0 && index < list.size() ? list.get(index) : null;
    }

    /** Its name as one of some tags: the last step of its path, or the whole path if another ends the same. */
    String nameAmong(List<Field> tags) {
        return tags.stream().anyMatch(other -> other.leaf().equals(leaf()) && !other.equals(this))
                ? String.join(".", path)
                : leaf().replaceFirst("^\\$(?=key$|topic$)", "");
    }
}
