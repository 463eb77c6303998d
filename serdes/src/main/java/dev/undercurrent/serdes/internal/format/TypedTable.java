package dev.undercurrent.serdes.internal.format;

import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.OptionalLong;

/** A file of rows whose cells have types, such as Parquet. A cell is one of a {@link Tree}'s single values, or a list of them. */
public interface TypedTable {
    /** Takes rows. */
    @FunctionalInterface
    interface Visitor {
        /**
         * Returns whether to go on.
         *
         * @param line where a person finds the row: its line, or its number from 1
         * @param cells a cell for each column, in an array that the next row overwrites
         */
        boolean row(long line, Object[] cells) throws IOException;
    }

    List<String> columns();

    /** Gives the rows from the first. Columns that are not {@code wanted} may be left as {@link Tree#NULL}. */
    void read(BitSet wanted, Visitor visitor) throws IOException;

    /** The number of rows, if the file says. */
    default OptionalLong size() {
        return OptionalLong.empty();
    }

    /** The first rows as a CSV file would have them. It reads one column at a time, so a wide table takes little memory. */
    default List<List<String>> firstRows(int most) throws IOException {
        List<List<String>> rows = new ArrayList<>();
        for (int column = 0; column < columns().size(); column++) {
            int own = column;
            BitSet wanted = new BitSet();
            wanted.set(own);
            int[] count = {0};
            read(wanted, (line, cells) -> {
                if (count[0] == rows.size()) {
                    rows.add(new ArrayList<>(Collections.nCopies(cells.length, "")));
                }
                rows.get(count[0]).set(own, text(cells[own]));
                return ++count[0] < most;
            });
        }
        return rows;
    }

    /** A cell as text, which is empty if it has no value. */
    static String text(Object cell) {
        return Tree.isPresent(cell) ? Tree.text(cell) : "";
    }
}
