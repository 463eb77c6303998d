package dev.undercurrent.filters.internal.series.rule;

import dev.undercurrent.filters.internal.filter.estimate.Detail;
import dev.undercurrent.filters.internal.io.settings.Key;
import dev.undercurrent.filters.internal.io.settings.RuleKeys;
import dev.undercurrent.filters.internal.io.settings.Settings;
import dev.undercurrent.filters.internal.model.catalog.Feed;
import dev.undercurrent.filters.internal.series.Transform;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * What a user has said about one rule, as an immutable value. A YAML entry and a Java builder that say the same give equal
 * definitions, and {@link RuleCompiler} takes either.
 *
 * @param values the settings by name, each with the type that its {@link Key} declares. One that is wrong or unknown is kept as it
 *     was given, for the compiler to report.
 * @param feed what the configuration's {@code input} says about the ticks
 * @param detail which parts of the estimates the configuration's {@code output} will read
 */
public record RuleDefinition(Map<String, ?> values, Feed feed, Detail detail) {
    private static final List<Key<?>> KEYS = Stream.of(RuleKeys.OF_TICKS, RuleKeys.OF_FILTERING, List.of(Transform.KEY))
            .<Key<?>>flatMap(List::stream)
            .toList();

    public RuleDefinition {
        values = Key.typed(values, KEYS);
    }

    /** From one entry of a configuration's {@code series}, to which its reader may have added a {@link Feed} and a {@link Detail}. */
    public static RuleDefinition of(Map<String, ?> entry) {
        Map<String, ?> values = new LinkedHashMap<>(entry);
        Feed feed = values.get(Feed.KEY) instanceof Feed given ? given : Feed.UNKNOWN;
        Detail detail = values.get(Detail.KEY) instanceof Detail given ? given : Detail.ALL;
        values.remove(Feed.KEY, feed);
        values.remove(Detail.KEY, detail);
        return new RuleDefinition(values, feed, detail);
    }

    /** A reader of these settings that has read none of them yet. */
    public Settings reader() {
        return new Settings(values);
    }

    public <T> RuleDefinition with(Key<T> key, T value) {
        return with(key.name(), value);
    }

    /** This with a setting as YAML would have it, such as one that a fit has found. */
    public RuleDefinition with(String name, Object value) {
        return new RuleDefinition(Settings.with(values, name, Objects.requireNonNull(value, name)), feed, detail);
    }

    RuleDefinition without(List<Key<?>> keys) {
        Map<String, ?> changed = new LinkedHashMap<>(values);
        keys.forEach(key -> changed.remove(key.name()));
        return new RuleDefinition(changed, feed, detail);
    }
}
