package dev.undercurrent.serdes.internal.format.influx;

import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.serdes.internal.format.Tree;
import dev.undercurrent.serdes.internal.format.ValueBudget;
import dev.undercurrent.serdes.internal.text.Numbers;
import dev.undercurrent.serdes.internal.text.RecordLimits;
import dev.undercurrent.serdes.internal.text.RejectedException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * Reads lines such as {@code cpu,host=a idle=91.5,note="up" 1700000000000000000} into objects with a {@code name},
 * {@code tags}, a {@code time}, the numbers in {@code fields}, and any texts and booleans in {@code texts}.
 */
public final class InfluxLines {

    private static final Pattern WHOLE = Pattern.compile("-?\\d{1,19}i|\\d{1,20}u");
    private static final Pattern TIME = Pattern.compile("-?\\d{1,19}");
    private static final Pattern ESCAPE = Pattern.compile("\\\\([, =])");
    private static final Set<String> TRUE = Set.of("t", "T", "true", "True", "TRUE");
    private static final Set<String> FALSE = Set.of("f", "F", "false", "False", "FALSE");
    private static final int LONGEST_NUMBER = 400;
    private static final int END = -1;

    private final String text;
    private final ValueBudget budget = new ValueBudget();
    private int at;
    private int lineStart;

    public InfluxLines(String text) {
        this.text = text;
    }

    /** Moves past blank lines and comments. */
    public boolean hasNext() {
        while (true) {
            while (peek() != END && peek() <= ' ') {
                at++;
            }
            lineStart = at;
            if (peek() != '#') {
                return peek() != END;
            }
            skipLine();
        }
    }

    /** Moves to the end of the line that was begun, and returns it. */
    String skipLine() {
        int end = text.indexOf('\n', lineStart);
        at = end < 0 ? text.length() : end;
        return text.substring(lineStart, at);
    }

    public Map<String, Object> next() throws RejectedException {
        Map<String, Object> tags = new LinkedHashMap<>();
        Map<String, Object> fields = new LinkedHashMap<>();
        Map<String, Object> texts = new LinkedHashMap<>();
        Map<String, Object> point = new LinkedHashMap<>();
        point.put("name", word(", ", "a measurement"));
        point.put("tags", tags);
        point.put("fields", fields);
        point.put("texts", texts);
        while (take(',')) {
            String key = key("tag");
            if (tags.put(key, word(", ", "the value of a tag")) != null) {
                throw wrong("the tag " + Words.quote(key) + " is given twice");
            }
        }
        skipSpaces();
        do {
            String key = key("field");
            Object value = take('"') ? quoted() : value(word(", ", "the value of a field"));
            (value instanceof Tree.Numeral ? fields : texts).put(key, value);
        } while (take(','));
        if (skipSpaces() && !atLineEnd()) {
            String time = word(" ", "a time");
            if (!TIME.matcher(time).matches()) {
                throw wrong("the time " + Words.quote(time) + " is not a whole number");
            }
            point.put("time", new Tree.Numeral(time));
            skipSpaces();
        }
        if (!atLineEnd()) {
            throw wrong("it goes on after its fields and its time");
        }
        return point;
    }

    private String key(String kind) throws RejectedException {
        budget.take(0);
        String key = word(", =", "a " + kind);
        if (!take('=')) {
            throw wrong("the " + kind + " " + Words.quote(key) + " has no value");
        }
        return key;
    }

    /** The text up to one of the marks. A backslash escapes a comma, a space or an equals sign, and is otherwise itself. */
    private String word(String marks, String what) throws RejectedException {
        int start = at;
        boolean escapes = false;
        for (; !atLineEnd() && marks.indexOf(peek()) < 0; at++) {
            if (peek() == '\\' && at + 1 < text.length() && ", =".indexOf(text.charAt(at + 1)) >= 0) {
                escapes = true;
                at++;
            }
        }
        if (at == start) {
            throw wrong("it lacks " + what);
        }
        String word = text.substring(start, at);
        return escapes ? ESCAPE.matcher(word).replaceAll("$1") : word;
    }

    /** A text in quotes, which may span lines. InfluxDB takes none that is longer than 64 KB. */
    private String quoted() throws RejectedException {
        StringBuilder quoted = new StringBuilder();
        for (; !take('"'); at++) {
            if (peek() == END || quoted.length() > RecordLimits.MAX_BYTES) {
                throw wrong("a quote is never closed");
            }
            if (text.startsWith("\\\"", at) || text.startsWith("\\\\", at)) {
                at++;
            }
            quoted.append(text.charAt(at));
        }
        return quoted.toString();
    }

    private Object value(String word) throws RejectedException {
        if (word.length() <= LONGEST_NUMBER && Numbers.isPlain(word)) {
            return new Tree.Numeral(word);
        }
        if (WHOLE.matcher(word).matches()) {
            return new Tree.Numeral(word.substring(0, word.length() - 1));
        }
        if (!TRUE.contains(word) && !FALSE.contains(word)) {
            throw wrong("the value " + Words.quote(word) + " is not a number, a boolean or a text in quotes");
        }
        return TRUE.contains(word);
    }

    private int peek() {
        return at < text.length() ? text.charAt(at) : END;
    }

    private boolean atLineEnd() {
        return peek() == END || peek() == '\n' || peek() == '\r';
    }

    private boolean take(char mark) {
        boolean found = peek() == mark;
        at += found ? 1 : 0;
        return found;
    }

    private boolean skipSpaces() {
        int start = at;
        while (peek() == ' ') {
            at++;
        }
        return at > start;
    }

    private RejectedException wrong(String why) {
        return RejectedException.unreadable("the line " + Words.quote(skipLine()) + " is not line protocol: " + why);
    }
}
