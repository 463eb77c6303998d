package dev.undercurrent.filters.internal.series.assembly;

import java.util.List;

/**
 * Says that a series feeds a window or a group.
 *
 * @param key the name of what it feeds, without the word that a list under {@code take} adds. All series with one key must reach one task.
 * @param member the series' place among a group's members, and 0 for a window
 * @param id what its windows are stored under, which tells apart two entries with the same key
 */
public record Feeding(String series, Entry entry, String key, int member, String id) {
    Feeding(String series, Entry entry, String key, int member) {
        this(series, entry, key, member, entry.id(key));
    }

    /** The names of the series that are made. */
    public List<String> outputs() {
        return entry.outputs(key);
    }
}
