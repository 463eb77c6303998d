package dev.undercurrent.filters.internal.io.settings;

import dev.undercurrent.filters.SettingException;
import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.filters.internal.math.Covariance;
import dev.undercurrent.filters.internal.math.Range;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Supplier;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/**
 * Reads one mapping in a tree of settings, and keeps track of which keys were read.
 *
 * <p>Reading a key checks its value and adds it, or its default, to the {@linkplain #effective effective} settings. Those are
 * stored with a series' state in the order of reading, so that order is part of a stored rule's identity. {@link #finish} then
 * refuses every key that nothing read.
 */
public final class Settings {

    private final String path;
    private final Map<Object, @Nullable Object> given;
    private final Set<String> known = new LinkedHashSet<>();
    private final Map<String, Object> effective = new LinkedHashMap<>();
    private final Map<String, Settings> sections = new LinkedHashMap<>();

    public Settings(Map<?, ?> given) {
        this("", given);
    }

    private Settings(String path, Map<?, ?> given) {
        this.path = path;
        this.given = new LinkedHashMap<>(given);
    }

    /** What was read, defaults included, in a form that reads back as the same. */
    public Map<String, Object> effective() {
        return effective;
    }

    /** A deep copy of settings. */
    public static Map<String, Object> copy(Map<?, ?> settings) {
        Map<String, Object> copy = new LinkedHashMap<>();
        settings.forEach((key, value) -> copy.put(String.valueOf(key), copyOf(value)));
        return copy;
    }

    /** A shallow copy of a mapping, with one key set. A key that is new comes last. */
    public static <K> Map<K, Object> with(Map<? extends K, ?> mapping, K key, @Nullable Object value) {
        Map<K, Object> changed = new LinkedHashMap<>(mapping);
        changed.put(key, value);
        return changed;
    }

    private static Object copyOf(Object value) {
        if (value instanceof Map<?, ?> mapping) {
            return copy(mapping);
        }
        return value instanceof List<?> list
                ? list.stream().map(Settings::copyOf).toList()
                : value;
    }

    /** Gives a key a value that was worked out, to be read as if the user had given it. */
    public void supply(String key, Object value) {
        given.put(key, value);
    }

    /** Sets a key's effective value. */
    public void record(String key, Object value) {
        known.add(key);
        effective.put(key, value);
    }

    public boolean has(String key) {
        known.add(key);
        if (given.containsKey(key) && given.get(key) == null) {
            throw error(key, "is empty: give it a value or remove it");
        }
        return given.containsKey(key);
    }

    public boolean has(Key<?> key) {
        return has(key.name());
    }

    /** The key's checked value, or its default. */
    public <T> T get(Key<T> key) {
        return key.reader().apply(this, key.name());
    }

    /** The key's checked value, if it was given. */
    public <T> Optional<T> find(Key<T> key) {
        return has(key) ? Optional.of(get(key)) : Optional.empty();
    }

    public SettingException error(String key, String problem) {
        return new SettingException(path + key, problem);
    }

    /** An error that quotes the key's value; {@code rule} continues "but must". */
    public SettingException wrong(String key, String rule) {
        return error(
                key,
                "is " + Values.describe(given.containsKey(key) ? given.get(key) : effective.get(key)) + ", but must "
                        + rule);
    }

    /** The key's value as it was given; {@code rule} says what it must be, should it be absent. */
    public Object require(String key, String rule) {
        if (!has(key)) {
            for (Object other : given.keySet()) {
                if (!known.contains(String.valueOf(other)) && Words.alike(String.valueOf(other), key)) {
                    throw error(
                            Words.printable(String.valueOf(other)),
                            "is not a setting, and " + key + " is missing: is it a slip?");
                }
            }
            throw error(key, "is missing: it must " + rule);
        }
        return Objects.requireNonNull(given.get(key));
    }

    /** The key's value as {@code parser} reads it, which answers empty for one that breaks the rule. */
    public <T> T parse(String key, String rule, Function<Object, Optional<T>> parser) {
        T value = parser.apply(require(key, rule)).orElseThrow(() -> wrong(key, rule));
        record(key, value);
        return value;
    }

    private <T> T orElse(String key, T fallback, Supplier<T> read) {
        if (has(key)) {
            return read.get();
        }
        record(key, fallback);
        return fallback;
    }

    public double number(String key, Range range) {
        return parse(key, range.words(), value -> Values.toNumber(value).filter(range.test()::test));
    }

    public double number(String key, Range range, double fallback) {
        return orElse(key, fallback, () -> number(key, range));
    }

    public OptionalDouble optionalNumber(Key<Double> key) {
        return has(key) ? OptionalDouble.of(get(key)) : OptionalDouble.empty();
    }

    public int integer(String key, int low, int high, int fallback) {
        return (int) whole(key, low, high, fallback);
    }

    public long whole(String key, long low, long high, long fallback) {
        String rule = "be a whole number" + (low == Long.MIN_VALUE ? "" : " from " + low + " to " + high);
        return orElse(
                key,
                fallback,
                () -> parse(key, rule, value -> Values.toWhole(value).filter(n -> n >= low && n <= high)));
    }

    public boolean flag(String key, boolean fallback) {
        return orElse(
                key,
                fallback,
                () -> parse(key, "be true or false", value -> switch (value.toString()
                        .toLowerCase(Locale.ROOT)) {
                    case "true", "yes", "on" -> Optional.of(true);
                    case "false", "no", "off" -> Optional.of(false);
                    default -> Optional.empty();
                }));
    }

    public String text(String key) {
        return parse(key, "be text", Values::toText);
    }

    public String text(String key, String fallback) {
        return orElse(key, fallback, () -> text(key));
    }

    public Optional<String> optionalText(String key) {
        return has(key) ? Optional.of(text(key)) : Optional.empty();
    }

    /** The option that the key names; {@code fallback} is the name to take when the key is absent. */
    public <T> T choice(String key, Map<String, T> options, @Nullable String fallback) {
        if (given.get(key) instanceof String name && options.containsKey(name)) {
            record(key, name);
            return options.get(name);
        }
        String rule = "be one of " + String.join(", ", new TreeSet<>(options.keySet()));
        Supplier<String> read =
                () -> parse(key, rule, value -> Values.toText(value).filter(options::containsKey));
        return Objects.requireNonNull(options.get(fallback == null ? read.get() : orElse(key, fallback, read)));
    }

    /** The constant that the key holds, or that it names in lower case with hyphens. */
    public <T extends Enum<T>> T choice(String key, T fallback) {
        Map<String, T> options = new HashMap<>();
        for (T option : fallback.getDeclaringClass().getEnumConstants()) {
            options.put(nameOf(option), option);
            given.replace(key, option, nameOf(option));
        }
        return choice(key, options, nameOf(fallback));
    }

    public static String nameOf(Enum<?> option) {
        return option.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /** The constant that {@link #nameOf} gives this name. It throws an {@link IllegalArgumentException} if there is none. */
    public static <E extends Enum<E>> E optionNamed(Class<E> type, String name) {
        return Enum.valueOf(type, name.toUpperCase(Locale.ROOT).replace('-', '_'));
    }

    Duration duration(String key) {
        String rule =
                "be a duration above zero with a unit (ns, us, ms, s, m, h, d or w), such as 5m, of at most 100 years";
        Duration duration = parse(key, rule, value -> Durations.parse(value.toString()));
        record(key, Durations.format(duration));
        return duration;
    }

    Duration duration(String key, Duration fallback) {
        record(key, Durations.format(fallback));
        return has(key) ? duration(key) : fallback;
    }

    public ZoneId zone(String key, String fallback) {
        try {
            return ZoneId.of(text(key, fallback));
        } catch (DateTimeException e) {
            throw wrong(key, "be a time zone, such as America/New_York or +01:00");
        }
    }

    /** A list of texts; one text alone is a list of one. */
    public List<String> texts(String key) {
        return parse(key, "be a text or a list of texts", value -> Values.toList(value, Values::toText));
    }

    /** A list of numbers, of this length unless that is 0; one number alone is a list of one. */
    List<Double> numbers(String key, int length, Range range) {
        String rule = "be a list of " + (length == 0 ? "" : length + " ") + "numbers, and each must " + range.words();
        return parse(
                key,
                rule,
                value -> Values.toNumbers(value, range).filter(list -> length == 0 || list.size() == length));
    }

    public double[] vector(String key, int length, Range range) {
        return numbers(key, length, range).stream()
                .mapToDouble(Double::doubleValue)
                .toArray();
    }

    /** A list of rows, with any number of rows or columns where the count is 0. A flat list is one row. */
    public DMatrixRMaj matrix(String key, int rows, int columns) {
        String rule = "be a list of " + (rows == 0 ? "" : rows + " ") + "rows of "
                + (columns == 0 ? "equally many" : columns) + " numbers, such as [[1, 0], [0, 1]]";
        List<List<Double>> values = parse(key, rule, value -> {
            boolean nested = value instanceof List<?> list && !list.isEmpty() && list.get(0) instanceof List<?>;
            return Values.toList(nested ? value : List.of(value), row -> Values.toNumbers(row, Range.ANY))
                    .filter(found -> rows == 0 || found.size() == rows)
                    .filter(found -> found.stream()
                            .allMatch(row ->
                                    row.size() == (columns == 0 ? found.get(0).size() : columns)));
        });
        return new DMatrixRMaj(values.stream()
                .map(row -> row.stream().mapToDouble(Double::doubleValue).toArray())
                .toArray(double[][]::new));
    }

    public Covariance covariance(String key, int size) {
        Covariance covariance = new Covariance(matrix(key, size, size));
        if (!covariance.valid()) {
            throw error(key, "is not a covariance matrix: it must be symmetric and positive semidefinite");
        }
        return covariance;
    }

    /** The mapping under a key, empty if the key is absent. A bare word stands for {@code {type: word}}. */
    public Settings section(String key) {
        Object value = has(key) ? require(key, "be a mapping") : Map.of();
        Settings section = child(key, value instanceof String type ? Map.of("type", type) : value);
        record(key, section.effective);
        return section;
    }

    public Settings section(Key<Map<String, ?>> key) {
        return section(key.name());
    }

    /** The mappings listed under a key. */
    public List<Settings> sections(String key) {
        String rule = "be a list of mappings";
        if (!(require(key, rule) instanceof List<?> items) || items.isEmpty()) {
            throw wrong(key, rule);
        }
        List<Settings> listed = new ArrayList<>();
        for (Object item : items) {
            listed.add(child(key + "[" + listed.size() + "]", item));
        }
        record(key, listed.stream().map(Settings::effective).toList());
        return listed;
    }

    private Settings child(String key, @Nullable Object value) {
        if (!(value instanceof Map<?, ?> mapping)) {
            throw error(key, "is " + Values.describe(value) + ", but must be a mapping of keys to values");
        }
        return sections.computeIfAbsent(key, absent -> new Settings(path + key + ".", mapping));
    }

    /** Refuses any key, here or below, that was given and never read. */
    public void finish() {
        for (Object key : given.keySet()) {
            if (!known.contains(String.valueOf(key))) {
                throw error(
                        Words.printable(String.valueOf(key)),
                        "is not a setting here. The settings are: " + String.join(", ", known));
            }
        }
        sections.values().forEach(Settings::finish);
    }

    /** The settings as they were given or supplied, unread. */
    public Map<String, Object> given() {
        Map<String, Object> copy = new LinkedHashMap<>();
        given.keySet().forEach(key -> copy.put(String.valueOf(key), require(String.valueOf(key), "have a value")));
        known.retainAll(effective.keySet());
        return copy;
    }

    /** The effective settings without the defaults, which may follow from the others. */
    public Map<String, Object> givenOnly() {
        Map<String, Object> own = copy(effective);
        own.keySet().retainAll(given.keySet());
        return own;
    }

    /** Takes the defaults, and these supplied keys, out of the effective settings. */
    public void forgetDefaults(Set<String> supplied) {
        effective.keySet().removeIf(key -> supplied.contains(key) || !given.containsKey(key));
    }

    /** Reads the {@code version} of a saved file, and refuses one that is newer than {@code known}. */
    public void version(int known) {
        if (integer("version", 1, Integer.MAX_VALUE, known) > known) {
            throw wrong("version", "be at most " + known + ": the file is from a newer release");
        }
    }

    /** A flag that is off by default, and then is left out of the effective settings, on which stored rules and weights rest. */
    public boolean option(String key) {
        return has(key) && flag(key, false);
    }
}
