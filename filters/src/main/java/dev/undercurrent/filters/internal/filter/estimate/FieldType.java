package dev.undercurrent.filters.internal.filter.estimate;

import dev.undercurrent.filters.Status;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.function.BiConsumer;
import java.util.function.Function;

/**
 * A kind of value that an estimate's field can have.
 *
 * @param absent the value for which the field is left out; empty if it is always there
 * @param reader makes the value from a tree of maps, lists, numbers, texts and booleans, and throws if it cannot
 */
public record FieldType<T>(Optional<T> absent, BiConsumer<T, FieldWriter> writer, Function<Object, T> reader) {
    public static final FieldType<String> TEXT = required((text, out) -> out.text(text), String.class::cast);
    public static final FieldType<Long> WHOLE =
            required((number, out) -> out.whole(number), tree -> ((Number) tree).longValue());
    public static final FieldType<Double> NUMBER =
            required((number, out) -> out.number(number), tree -> ((Number) tree).doubleValue());
    /** A number that a record may have been written without. */
    public static final FieldType<Double> NUMBER_OR_NAN = optional(Double.NaN, NUMBER.writer, NUMBER.reader);

    public static final FieldType<Status> STATUS = required(
            (status, out) -> out.text(status.label()),
            tree -> Status.valueOf(((String) tree).toUpperCase(Locale.ROOT)));
    public static final FieldType<Boolean> FLAG = optional(false, (flag, out) -> out.yes(), tree -> tree.equals(true));
    public static final FieldType<Optional<Instant>> TIME =
            optionalOf(required((time, out) -> out.time(time), tree -> Instant.parse((String) tree)));

    public static final FieldType<OptionalDouble> OPTIONAL_NUMBER = optional(
            OptionalDouble.empty(),
            (number, out) -> out.number(number.getAsDouble()),
            tree -> OptionalDouble.of(NUMBER.reader.apply(tree)));

    public static final FieldType<OptionalLong> OPTIONAL_WHOLE = optional(
            OptionalLong.empty(),
            (number, out) -> out.whole(number.getAsLong()),
            tree -> OptionalLong.of(WHOLE.reader.apply(tree)));
    public static final FieldType<double[]> NUMBERS = optional(
            new double[0],
            (numbers, out) -> {
                out.openList();
                for (double number : numbers) {
                    out.number(number);
                }
                out.closeList();
            },
            tree -> ((List<?>) tree).stream().mapToDouble(NUMBER.reader::apply).toArray());

    public static <T> FieldType<T> required(BiConsumer<T, FieldWriter> writer, Function<Object, T> reader) {
        return new FieldType<>(Optional.empty(), writer, reader);
    }

    private static <T> FieldType<T> optional(T absent, BiConsumer<T, FieldWriter> writer, Function<Object, T> reader) {
        return new FieldType<>(Optional.of(absent), writer, reader);
    }

    public static <T> FieldType<Optional<T>> optionalOf(FieldType<T> type) {
        return optional(
                Optional.empty(),
                (value, out) -> type.writer.accept(value.orElseThrow(), out),
                type.reader.andThen(Optional::of));
    }

    /** A list, which is left out when it is empty. */
    public static <T> FieldType<List<T>> listOf(FieldType<T> item) {
        return optional(
                List.of(),
                (items, out) -> {
                    out.openList();
                    items.forEach(each -> item.writer.accept(each, out));
                    out.closeList();
                },
                tree -> ((List<?>) tree).stream().map(item.reader).toList());
    }

    /** An object with any names, which is left out when it has none. */
    public static <T> FieldType<Map<String, T>> mapOf(FieldType<T> item) {
        return optional(
                Map.of(),
                (items, out) -> {
                    out.openObject();
                    items.forEach((name, each) -> item.write(name, each, out));
                    out.closeObject();
                },
                tree -> {
                    Map<String, T> items = new LinkedHashMap<>();
                    ((Map<?, ?>) tree).forEach((name, each) -> items.put((String) name, item.reader.apply(each)));
                    return items;
                });
    }

    /** Writes a value under a name, unless it is the absent one. */
    public void write(String name, T value, FieldWriter out) {
        if (absent.isEmpty() || !Objects.deepEquals(value, absent.get())) {
            writer.accept(value, out.key(name));
        }
    }

    /** Reads the value under a name in an object. */
    public T read(Object object, String name) {
        Object tree = ((Map<?, ?>) object).get(name);
        return tree != null
                ? reader.apply(tree)
                : absent.orElseThrow(() -> new IllegalArgumentException(name + " is missing"));
    }
}
