package dev.undercurrent.serdes.internal.registry;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.serdes.internal.format.JsonFormat;
import dev.undercurrent.serdes.internal.format.Tree;
import dev.undercurrent.serdes.internal.text.RejectedException;
import java.util.Map;
import java.util.Optional;

/** What a server has answered. */
record Answer(int status, String text) {
    /** The body as a tree, which is an empty object if it is no JSON. */
    Object json() {
        try {
            return JsonFormat.tree(text.getBytes(UTF_8));
        } catch (RejectedException notJson) {
            return Map.of();
        }
    }

    Optional<String> field(String name) {
        return field(json(), name);
    }

    static Optional<String> field(Object tree, String name) {
        return Optional.ofNullable(Tree.field(tree, name))
                .filter(Tree::isPresent)
                .map(Tree::text);
    }

    /** The server's own words, after a colon, or nothing. */
    String message() {
        return field("message").map(words -> ": " + Words.printable(words)).orElse("");
    }

    /** Throws unless the request has succeeded. {@code wanted} says what it was for. */
    Answer requireSuccess(String wanted) throws RegistryAwayException {
        if (status == 401 || status == 403) {
            throw new RegistryAwayException("it refuses the credentials (HTTP " + status + ")");
        }
        if (status != 200) {
            throw lacks(wanted);
        }
        return this;
    }

    String require(String name) throws RegistryAwayException {
        return requireSuccess(name).field(name).orElseThrow(() -> lacks(name));
    }

    private RegistryAwayException lacks(String wanted) {
        return new RegistryAwayException("it answers with HTTP " + status + " and no " + wanted + message());
    }
}
