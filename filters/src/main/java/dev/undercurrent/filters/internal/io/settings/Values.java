package dev.undercurrent.filters.internal.io.settings;

import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.filters.internal.math.Range;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the loosely typed values that a YAML or JSON parser gives. */
public final class Values {
    private static final Pattern NUMBER = Pattern.compile("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?");

    private Values() {}

    static String describe(@Nullable Object value) {
        if (value instanceof Map<?, ?> || value instanceof List<?>) {
            return value instanceof List<?> list ? "a list of " + list.size() : "a mapping";
        }
        String text = String.valueOf(value);
        return text.length() < 30 && NUMBER.matcher(text).matches() ? text : Words.quote(text);
    }

    public static Optional<Double> toNumber(@Nullable Object value) {
        if (value instanceof Number number) {
            return Optional.of(number.doubleValue());
        }
        return value instanceof String text
                        && text.length() < 400
                        && NUMBER.matcher(text).matches()
                ? Optional.of(Double.parseDouble(text))
                : Optional.empty();
    }

    public static Optional<Long> toWhole(Object value) {
        try {
            return toNumber(value).map(number -> new BigDecimal(value.toString()).longValueExact());
        } catch (ArithmeticException | NumberFormatException notWhole) {
            return Optional.empty();
        }
    }

    static Optional<String> toText(@Nullable Object value) {
        return value == null || value instanceof Map<?, ?> || value instanceof List<?>
                ? Optional.empty()
                : Optional.of(value.toString());
    }

    static Optional<List<Double>> toNumbers(Object value, Range range) {
        return toList(value, item -> toNumber(item).filter(range.test()::test));
    }

    static <T> Optional<List<T>> toList(Object value, Function<Object, Optional<T>> item) {
        List<?> items = value instanceof List<?> list ? list : List.of(value);
        List<T> read = items.stream()
                .filter(Objects::nonNull)
                .flatMap(each -> item.apply(each).stream())
                .toList();
        return read.size() == items.size() && !read.isEmpty() ? Optional.of(read) : Optional.empty();
    }
}
