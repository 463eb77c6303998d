package dev.undercurrent.serdes.internal.file;

import dev.undercurrent.serdes.internal.record.Reading;
import java.io.IOException;

/** How a file holds ticks. */
interface Layout {
    /** Takes what the rows of a file hold, in the file's order. */
    interface Visitor {
        /** Returns whether to go on. */
        boolean take(long line, Reading reading) throws IOException;

        /** Hears of something about the rows as a whole. */
        default void notice(String notice) {}
    }

    /** How much is read: the {@linkplain Source#preview preview}, or the whole source, which can be done only once. */
    enum Extent {
        PREVIEW,
        WHOLE
    }

    void read(Source source, Extent extent, Visitor visitor) throws IOException;

    /** The name of the time's column, in lower case; empty if it has none. */
    String timeName();

    /** Whether the layout is one that is used where the decimal mark is a comma. */
    boolean suggestsDecimalComma();
}
