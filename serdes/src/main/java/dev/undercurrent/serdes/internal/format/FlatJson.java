package dev.undercurrent.serdes.internal.format;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A quick reader for what most ticks are: one object of plain ASCII texts and numbers. Setting up a general parser takes
 * longer than this does to read one. It gives up on anything else, right or wrong, and so has no errors of its own.
 */
final class FlatJson {
    /** Far within the general parser's limits on names and numbers. */
    private static final int LONGEST = 900;

    private final byte[] json;
    private int at;

    private FlatJson(byte[] json) {
        this.json = json;
    }

    /** The object as a tree, or null if this is not such an object. */
    static @Nullable Object read(byte[] json) {
        return json.length <= LONGEST ? new FlatJson(json).object() : null;
    }

    private @Nullable Object object() {
        if (!take('{')) {
            return null;
        }
        Map<String, Object> fields = new LinkedHashMap<>(8);
        do {
            String name = take('"') ? text() : null;
            if (name == null || !take(':')) {
                return null;
            }
            Object value = take('"') ? text() : number();
            if (value == null) {
                return null;
            }
            fields.put(name, value);
        } while (take(','));
        if (!take('}')) {
            return null;
        }
        skipSpaces();
        return at == json.length ? fields : null;
    }

    private int peek() {
        return at < json.length ? json[at] : -1;
    }

    private void skipSpaces() {
        while (peek() == ' ' || peek() == '\n') {
            at++;
        }
    }

    private boolean take(char mark) {
        skipSpaces();
        return takeNext(mark);
    }

    private boolean takeNext(char mark) {
        boolean found = peek() == mark;
        at += found ? 1 : 0;
        return found;
    }

    /** The text up to the closing quote, if it is plain. */
    private @Nullable String text() {
        for (int start = at; peek() >= ' ' && peek() != '\\'; at++) {
            if (json[at] == '"') {
                return ascii(start, at++);
            }
        }
        return null;
    }

    private String ascii(int from, int to) {
        return new String(json, from, to - from, ISO_8859_1);
    }

    private @Nullable Object number() {
        int start = at;
        takeNext('-');
        if (!(takeNext('0') || takeDigits()) || (takeNext('.') && !takeDigits())) {
            return null;
        }
        if (takeNext('e') || takeNext('E')) {
            at += peek() == '-' || peek() == '+' ? 1 : 0;
            if (!takeDigits()) {
                return null;
            }
        }
        return new Tree.Numeral(ascii(start, at));
    }

    private boolean takeDigits() {
        int start = at;
        while (peek() >= '0' && peek() <= '9') {
            at++;
        }
        return at > start;
    }
}
