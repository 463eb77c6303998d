package dev.undercurrent.filters.internal.filter.estimate;

import java.time.Instant;

/** Takes an estimate's fields as a tree of objects, lists and values, in order. An output format implements it. */
public interface FieldWriter {
    /** Names the next value of an object. */
    FieldWriter key(String name);

    FieldWriter openObject();

    void closeObject();

    FieldWriter openList();

    void closeList();

    void text(String text);

    void time(Instant time);

    /** The value true. A flag that is false is left out. */
    void yes();

    void whole(long number);

    /** NaN marks a missing value. */
    void number(double value);
}
