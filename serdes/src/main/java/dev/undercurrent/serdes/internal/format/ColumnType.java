package dev.undercurrent.serdes.internal.format;

/** What a column of a table holds: a {@link String}, a {@link Long}, an {@link java.time.Instant}, true, or a {@link Double}. */
public enum ColumnType {
    TEXT,
    WHOLE,
    TIME,
    FLAG,
    NUMBER
}
