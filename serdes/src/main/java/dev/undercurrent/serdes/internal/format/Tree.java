package dev.undercurrent.serdes.internal.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.io.NumberInput;
import com.fasterxml.jackson.core.io.NumberOutput;
import dev.undercurrent.serdes.internal.text.Json;
import dev.undercurrent.serdes.internal.text.Numbers;
import java.io.IOException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What every format is read into: maps with text keys, lists, texts, booleans, {@link Numeral}s, doubles, {@link #NULL},
 * and times as an {@link Instant}, a {@link LocalDateTime} or a {@link LocalDate}.
 */
public final class Tree {
    /** A field that is there and has no value. */
    public static final Object NULL = Null.NULL;

    private enum Null implements Json.Content {
        NULL;

        @Override
        public void writeTo(JsonGenerator out) throws IOException {
            out.writeNull();
        }

        @Override
        public String toString() {
            return "null";
        }
    }

    /** A number in its own digits, which a time in nanoseconds or an identifier needs. */
    public record Numeral(String digits) implements Json.Content {
        public static Numeral of(long number) {
            return new Numeral(Long.toString(number));
        }

        public double value() {
            // A whole number has no negative zero.
            return digits.equals("-0") ? 0 : NumberInput.parseDouble(digits, true);
        }

        @Override
        public void writeTo(JsonGenerator out) throws IOException {
            out.writeRawValue(digits);
        }

        @Override
        public String toString() {
            return digits;
        }
    }

    private Tree() {}

    /** A float as the number that it prints as: 21.3, and not 21.299999237. */
    public static Object ofFloat(float value) {
        return Float.isFinite(value) ? new Numeral(NumberOutput.toString(value, true)) : Double.valueOf(value);
    }

    public static boolean isScalar(Object tree) {
        // The usual classes come first, as Java 17 is slow to find that an object lacks an interface.
        return tree instanceof Numeral
                || tree instanceof String
                || !(tree instanceof Map<?, ?> || tree instanceof List<?>);
    }

    public static boolean isNumber(@Nullable Object tree) {
        return tree instanceof Numeral || tree instanceof Double;
    }

    /** Whether a lookup found a value. */
    public static boolean isPresent(@Nullable Object tree) {
        return tree != null && !(tree instanceof Null);
    }

    /** A scalar as text, and anything else as JSON. */
    public static String text(Object tree) {
        if (tree instanceof Double number) {
            return Numbers.format(number);
        }
        return isScalar(tree) ? tree.toString() : new String(Json.bytes(tree), UTF_8);
    }

    /** The {@link #text} of what a lookup found, which is empty if that is no value. */
    public static String textOrEmpty(@Nullable Object tree) {
        return tree == null || tree instanceof Null ? "" : text(tree);
    }

    /** An object's field, or null if it has none or is no object. */
    public static @Nullable Object field(@Nullable Object tree, String name) {
        return tree instanceof Map<?, ?> object ? object.get(name) : null;
    }

    /** The items of the list in an object's field; none if there is no such list. */
    public static List<?> items(@Nullable Object tree, String name) {
        return field(tree, name) instanceof List<?> list ? list : List.of();
    }
}
