package dev.undercurrent.serdes.internal.file;

import dev.undercurrent.filters.Rejection;
import dev.undercurrent.serdes.internal.record.RawTick;
import java.io.IOException;

/** How a file's lines hold ticks. */
interface Layout {
    /** Takes the rows of a file, in the file's order. */
    interface Visitor {
        /** Returns whether to go on. */
        boolean row(long line, RawTick tick) throws IOException;

        default void rejected(long line, Rejection rejection) {}

        /** Hears of something about the rows as a whole. */
        default void notice(String notice) {}
    }

    void read(Lines lines, Visitor visitor) throws IOException;

    /** The name of the time's column, in lower case; empty if it has none. */
    String timeName();

    /** Whether the layout is one that is used where the decimal mark is a comma. */
    boolean suggestsDecimalComma();
}
