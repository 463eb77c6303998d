package dev.undercurrent.filters.spec;

import dev.undercurrent.filters.internal.io.settings.Settings;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;

/**
 * One section of a rule. Each method stands for the configuration key of its name, and what is not set has that key's
 * default. Immutable: each method returns a new description.
 *
 * @param <S> the description's own type
 */
public abstract class Spec<S extends Spec<S>> {
    private final Map<String, Object> settings;
    private final Function<Map<String, Object>, S> constructor;

    Spec(Map<String, Object> settings, Function<Map<String, Object>, S> constructor) {
        this.settings = settings;
        this.constructor = constructor;
    }

    /** A copy of the section as a configuration would have it. */
    public final Map<String, Object> settings() {
        return Settings.copy(settings);
    }

    /** Sets any key, to a string, a number, a boolean, an array of numbers, a list or a map. Prefer the key's own method. */
    public final S with(String key, Object value) {
        Map<String, Object> changed = new LinkedHashMap<>(settings);
        changed.put(key, plain(Objects.requireNonNull(value, key)));
        return constructor.apply(Settings.copy(changed));
    }

    private static Object plain(Object value) {
        if (value instanceof double[] numbers) {
            return Arrays.stream(numbers).boxed().toList();
        }
        if (value instanceof int[] numbers) {
            return Arrays.stream(numbers).boxed().toList();
        }
        if (value instanceof Object[] items) {
            return Arrays.stream(items).map(Spec::plain).toList();
        }
        if (value instanceof Enum<?> option) {
            return Settings.nameOf(option);
        }
        return value instanceof Spec<?> section ? section.settings : value;
    }

    @Override
    public final String toString() {
        return settings.toString();
    }
}
