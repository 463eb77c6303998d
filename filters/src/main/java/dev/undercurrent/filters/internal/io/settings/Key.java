package dev.undercurrent.filters.internal.io.settings;

import dev.undercurrent.filters.SettingException;
import dev.undercurrent.filters.internal.math.Range;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Predicate;

/**
 * The declaration of one setting: its name, the type of its value, the check on that value, and any default.
 *
 * @param reader reads the setting of that name, whether it is still YAML's text or has its type already
 */
public record Key<T>(String name, BiFunction<Settings, String, T> reader) {
    static Key<Integer> integer(String name, int low, int high, int fallback) {
        return new Key<>(name, (settings, key) -> settings.integer(key, low, high, fallback));
    }

    static Key<Double> number(String name, Range range) {
        return new Key<>(name, (settings, key) -> settings.number(key, range));
    }

    static Key<Double> number(String name, Range range, double fallback) {
        return new Key<>(name, (settings, key) -> settings.number(key, range, fallback));
    }

    /** A mapping of settings, in which the {@code members} get their types. */
    static Key<Map<String, ?>> section(String name, Key<?>... members) {
        return new Key<>(name, (settings, key) -> typed(settings.section(key).given(), List.of(members)));
    }

    /** This key, refusing some more values. */
    Key<T> unless(Predicate<T> wrong) {
        return new Key<>(
                name,
                (settings, key) -> Optional.of(settings.get(this))
                        .filter(wrong.negate())
                        .orElseThrow(() -> settings.error(key, "is wrong")));
    }

    /** An unmodifiable copy of some settings, in which those of these keys have their types. */
    public static Map<String, ?> typed(Map<String, ?> given, List<Key<?>> keys) {
        Map<String, Object> typed = new LinkedHashMap<>(given);
        keys.forEach(key -> typed.computeIfPresent(key.name, (name, value) -> key.typed(value)));
        return Collections.unmodifiableMap(typed);
    }

    /** A wrong value stays as it was given, so that it is reported in its turn, and in the user's own spelling. */
    private Object typed(Object value) {
        try {
            return reader.apply(new Settings(Map.of(name, value)), name);
        } catch (SettingException reportedWhenCompiled) {
            return value;
        }
    }
}
