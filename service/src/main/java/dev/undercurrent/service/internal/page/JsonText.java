package dev.undercurrent.service.internal.page;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.undercurrent.serdes.internal.text.Json;
import java.util.List;
import java.util.StringJoiner;

/** Builds a JSON object, some of whose fields are JSON already, so that estimates and events need not be parsed to be passed on. */
final class JsonText {
    private final StringJoiner fields = new StringJoiner(",", "{", "}");

    /** The first of some items, which are each JSON, as an array. */
    static String array(List<String> items, long most) {
        return items.stream().limit(most).collect(joining(",", "[", "]"));
    }

    JsonText raw(String name, String json) {
        fields.add("\"" + name + "\":" + json);
        return this;
    }

    JsonText raw(String name, List<String> items, long most) {
        return raw(name, array(items, most));
    }

    /** Adds a tree of maps, lists and single values. */
    JsonText tree(String name, Object tree) {
        return raw(name, new String(Json.bytes(tree), UTF_8));
    }

    @Override
    public String toString() {
        return fields.toString();
    }
}
