package dev.undercurrent.filters.internal.series.assembly;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.undercurrent.filters.internal.io.settings.AssemblyKeys;
import dev.undercurrent.filters.internal.io.settings.Settings;
import dev.undercurrent.filters.internal.io.text.TaggedNames;
import dev.undercurrent.filters.internal.io.text.Words;
import java.time.ZoneId;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.zip.CRC32C;

/** One entry under {@code windows} or {@code groups}. Immutable. */
public abstract sealed class Entry permits WindowEntry, GroupEntry {
    /** The most windows with ticks that one key may have open. Beyond that the oldest is closed, whoever is still awaited. */
    static final int MAX_OPEN = 50_000;

    /** The hexadecimal digits at the start of an id. */
    static final int SHAPE_DIGITS = 8;

    private final String path;
    private final Timing timing;
    private final Optional<List<String>> by;
    private final boolean keeps;

    Entry(String path, Settings entry, ZoneId zone) {
        this.path = path;
        timing = new Timing(entry, zone);
        by = entry.find(AssemblyKeys.BY);
        keeps = entry.get(AssemblyKeys.KEEP);
    }

    /** Where it is in a configuration, such as {@code windows[0]}. */
    public String path() {
        return path;
    }

    public Timing timing() {
        return timing;
    }

    /** The tags that its outputs keep, if it joins series over the others. */
    public Optional<List<String>> by() {
        return by;
    }

    /** Whether the series that feed it are also filtered by themselves. */
    boolean keeps() {
        return keeps;
    }

    /** Whether it brings several series together. */
    public abstract boolean joins();

    /** How a series feeds this entry, if it does. */
    abstract Optional<Feeding> feeding(String series);

    /** The names of the series that it makes for a key. */
    public abstract List<String> outputs(String key);

    /** The key for which it would make a series of this name, if there is one. */
    abstract Optional<String> keyOf(String output);

    /** A key that it could have, with x for whatever is left open. */
    public abstract String example();

    /** A sentence for a person on what feeds it and what it gives. */
    public abstract String describe();

    abstract Collector<?> newCollector();

    abstract int maxOpen();

    /** Roughly the heap that an open window takes. */
    abstract int windowBytes();

    /** The settings that stored windows rest on. Those of another shape cannot be continued. */
    abstract String shape();

    /** What the windows of a key are stored under: a checksum of the shape, and then the key. */
    String id(String key) {
        CRC32C checksum = new CRC32C();
        checksum.update((timing.shape() + " " + shape()).getBytes(UTF_8));
        return HexFormat.of().toHexDigits((int) checksum.getValue()) + key;
    }

    /** Whether a name has no tags but those that this entry keeps. */
    boolean hasOnlyKeptTags(String name) {
        return name.equals(TaggedNames.withoutTags(name) + keptTags(name));
    }

    /** The end of a name, with only the tags under {@code by}. */
    String keptTags(String name) {
        return TaggedNames.endingWith(by.orElse(List.of()), name);
    }

    String exampleTags() {
        SortedMap<String, String> tags = new TreeMap<>();
        by.orElse(List.of()).forEach(tag -> tags.put(tag, "x"));
        return TaggedNames.ending(tags);
    }

    /** A phrase on {@code by} and {@code keep}, to end a description. */
    String describeTagsAndKeep() {
        return by.map(tags -> tags.isEmpty()
                                ? ", over all tags"
                                : ", one for each " + Words.printable(String.join(" and ", tags)))
                        .orElse("")
                + (keeps ? ". They are also filtered by themselves" : "");
    }
}
