package dev.undercurrent.filters.internal.io.settings;

import dev.undercurrent.filters.internal.math.Range;
import java.time.Duration;
import java.util.List;
import java.util.regex.Pattern;

/** The keys of an entry under {@code windows} or {@code groups}, apart from those that it shares with a rule. */
public final class AssemblyKeys {
    public static final String WINDOWS = "windows";
    public static final String GROUPS = "groups";

    public static final Key<Duration> EVERY = new Key<>("every", Settings::duration);
    public static final Key<Duration> GRACE = new Key<>("grace", AssemblyKeys::durationOrZero);
    public static final Key<Duration> IDLE_AFTER =
            new Key<>("idleAfter", (entry, key) -> entry.duration(key, Duration.ofMinutes(2)));
    public static final Key<List<String>> HOURS = new Key<>("hours", Settings::texts);
    public static final Key<List<String>> BY = new Key<>("by", AssemblyKeys::tags);
    public static final Key<Boolean> KEEP = new Key<>("keep", (entry, key) -> entry.flag(key, false));

    public static final Key<List<String>> TAKE = new Key<>("take", Settings::texts);
    public static final Key<Double> AT_LEAST = Key.number("atLeast", Range.ANY);
    public static final Key<Double> AT_MOST = Key.number("atMost", Range.ANY);

    public static final Key<String> NAME = new Key<>("name", Settings::text);
    public static final Key<List<String>> VALUES = new Key<>("values", Settings::texts);
    public static final Key<List<String>> INPUTS = new Key<>("inputs", Settings::texts);
    public static final Key<Duration> MAX_AGE = new Key<>("maxAge", AssemblyKeys::durationOrZero);

    private static final Pattern ZERO = Pattern.compile("0+ ?([nmu]?s|m|min|h|d|w)?|PT0S");

    private AssemblyKeys() {}

    private static Duration durationOrZero(Settings entry, String key) {
        if (entry.has(key)
                && !ZERO.matcher(entry.require(key, "be a duration").toString()).matches()) {
            return entry.duration(key);
        }
        entry.record(key, "0s");
        return Duration.ZERO;
    }

    /** An empty list keeps no tag, and so joins all series of one name. */
    private static List<String> tags(Settings entry, String key) {
        if (entry.require(key, "list tags").equals(List.of())) {
            entry.record(key, List.of());
            return List.of();
        }
        return entry.texts(key);
    }
}
