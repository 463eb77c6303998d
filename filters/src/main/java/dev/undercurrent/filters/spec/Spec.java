package dev.undercurrent.filters.spec;

import dev.undercurrent.filters.internal.io.settings.Key;
import dev.undercurrent.filters.internal.io.settings.Settings;
import java.time.Duration;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;

/**
 * One section of a rule, or one window or group. Each method stands for the configuration key of its name, and what is not set has that key's
 * default. Immutable: each method returns a new description.
 *
 * @param <S> the description's own type
 */
public abstract class Spec<S extends Spec<S>> implements Cloneable {
    /** Only {@link #with} assigns this, to a clone that nothing else has seen yet. Cloning spares each subclass a copy constructor. */
    private volatile Map<String, Object> settings = Map.of();

    Spec() {}

    /** A copy of the section as a configuration would have it. */
    public final Map<String, Object> settings() {
        return Settings.copy(settings);
    }

    /** Sets any key, to a string, a number, a boolean, an array of numbers, a list or a map. Prefer the key's own method. */
    @SuppressWarnings("unchecked") // S is the class of this, and so of its clone.
    public final S with(String key, Object value) {
        Map<String, Object> changed = new LinkedHashMap<>(settings);
        changed.put(key, plain(Objects.requireNonNull(value, key)));
        try {
            Spec<S> copy = (Spec<S>) clone();
            copy.settings = Settings.copy(changed);
            return (S) copy;
        } catch (CloneNotSupportedException e) {
            throw new AssertionError(e);
        }
    }

    /** Sets a key that has one type in every section of this kind. {@link #settings} gives a duration as its ISO 8601 text. */
    final <T> S with(Key<T> key, T value) {
        return with(key.name(), value instanceof Duration ? value.toString() : value);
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
