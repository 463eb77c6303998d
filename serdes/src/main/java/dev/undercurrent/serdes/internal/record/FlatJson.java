package dev.undercurrent.serdes.internal.record;

import com.fasterxml.jackson.core.io.NumberInput;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * A quick reader for what most ticks are: one object of plain ASCII texts and numbers. Setting up a general parser takes
 * longer than this does to read one. It gives up on anything else, right or wrong, and so has no errors of its own.
 */
final class FlatJson {
    /** Matches no field. */
    static final byte[] NO_NAME = {'"'};

    /** Far within the general parser's limits on names and numbers. */
    private static final int LONGEST = 900;

    /** A number of this many digits, and a power of ten up to it, are both exact in a double, so their quotient rounds right. */
    private static final int EXACT_DIGITS = 15;

    private static final double[] POWERS_OF_TEN =
            DoubleStream.iterate(1, power -> 10 * power).limit(EXACT_DIGITS + 1).toArray();

    private final byte[] json;
    private int at;

    private FlatJson(byte[] json) {
        this.json = json;
    }

    /**
     * The value of each of the named fields, or null if this is not such an object. A value is null if the field is absent,
     * a {@link Double} if it is a number from {@code firstNumeric} on, and otherwise its text.
     */
    static @Nullable Object @Nullable [] read(byte[] json, byte[][] names, int firstNumeric) {
        return json.length <= LONGEST ? new FlatJson(json).object(names, firstNumeric) : null;
    }

    private @Nullable Object @Nullable [] object(byte[][] names, int firstNumeric) {
        @Nullable Object[] values = new Object[names.length];
        if (!take('{')) {
            return null;
        }
        do {
            if (!take('"')) {
                return null;
            }
            int start = at;
            int field = skipText() ? find(names, start, at - 1) : -1;
            if (at == start || !take(':')) {
                return null;
            }
            Object value = take('"') ? text() : number(field >= firstNumeric);
            if (value == null) {
                return null;
            }
            if (field >= 0) {
                values[field] = value;
            }
        } while (take(','));
        if (!take('}')) {
            return null;
        }
        skipSpaces();
        return at == json.length ? values : null;
    }

    private int find(byte[][] names, int from, int to) {
        for (int field = 0; field < names.length; field++) {
            byte[] name = names[field];
            if (name.length == to - from && Arrays.equals(name, 0, name.length, json, from, to)) {
                return field;
            }
        }
        return -1;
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

    /** Moves past the closing quote if the text is plain, and else stays. */
    private boolean skipText() {
        for (int end = at; end < json.length && json[end] >= ' ' && json[end] != '\\'; end++) {
            if (json[end] == '"') {
                at = end + 1;
                return true;
            }
        }
        return false;
    }

    private @Nullable String text() {
        int start = at;
        return skipText() ? ascii(start, at - 1) : null;
    }

    private String ascii(int from, int to) {
        return new String(json, from, to - from, StandardCharsets.ISO_8859_1);
    }

    private @Nullable Object number(boolean asDouble) {
        int start = at;
        boolean negative = takeNext('-');
        int wholeStart = at;
        long digits = digits(0);
        int count = at - wholeStart;
        if (count == 0 || (count > 1 && json[wholeStart] == '0')) {
            return null;
        }
        int decimals = 0;
        if (takeNext('.')) {
            int fractionStart = at;
            digits = digits(digits);
            decimals = at - fractionStart;
            if (decimals == 0) {
                return null;
            }
        }
        boolean exact = count + decimals <= EXACT_DIGITS;
        if (takeNext('e') || takeNext('E')) {
            exact = false;
            if (!skipExponent()) {
                return null;
            }
        }
        if (!asDouble) {
            return ascii(start, at);
        }
        double size = exact
                ? (double) digits / POWERS_OF_TEN[decimals]
                : NumberInput.parseDouble(ascii(wholeStart, at), true);
        // A whole number has no negative zero.
        return negative && !(exact && decimals == 0 && digits == 0) ? -size : size;
    }

    private boolean skipExponent() {
        at += peek() == '-' || peek() == '+' ? 1 : 0;
        int start = at;
        digits(0);
        return at > start;
    }

    /** Moves past any digits, and returns the number that they make after those of {@code before}, if it fits. */
    private long digits(long before) {
        long number = before;
        for (int next = peek(); next >= '0' && next <= '9'; next = peek()) {
            number = 10 * number + next - '0';
            at++;
        }
        return number;
    }
}
