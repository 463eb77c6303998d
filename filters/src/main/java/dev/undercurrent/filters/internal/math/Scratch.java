package dev.undercurrent.filters.internal.math;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Working arrays of one length, owned by the thread and lent like a stack: whatever is taken after {@link #open} goes
 * back at {@link #close}. Their contents are undefined when lent.
 */
public final class Scratch implements AutoCloseable {
    /** A thread that has met more lengths than this lets go of the idle ones. */
    private static final int MAX_LENGTHS = 16;

    private static final ThreadLocal<List<Scratch>> OF_THREAD = ThreadLocal.withInitial(ArrayList::new);

    private final int length;
    private final List<double[]> columns = new ArrayList<>();
    private final List<int[]> indices = new ArrayList<>();
    private final List<double[][]> tables = new ArrayList<>();
    private final int[] marks = new int[3 * 32];
    private int depth;
    private int columnsLent;
    private int indicesLent;
    private int tablesLent;

    private Scratch(int length) {
        this.length = length;
    }

    public static Scratch open(int length) {
        Scratch scratch = find(OF_THREAD.get(), length);
        scratch.marks[scratch.depth++] = scratch.columnsLent;
        scratch.marks[scratch.depth++] = scratch.indicesLent;
        scratch.marks[scratch.depth++] = scratch.tablesLent;
        return scratch;
    }

    private static Scratch find(List<Scratch> known, int length) {
        for (int i = 0; i < known.size(); i++) {
            if (known.get(i).length == length) {
                return known.get(i);
            }
        }
        if (known.size() >= MAX_LENGTHS) {
            known.removeIf(scratch -> scratch.depth == 0);
        }
        known.add(new Scratch(length));
        return known.get(known.size() - 1);
    }

    public double[] column() {
        if (columnsLent == columns.size()) {
            columns.add(new double[length]);
        }
        return columns.get(columnsLent++);
    }

    public double[] zeros() {
        double[] column = column();
        Arrays.fill(column, 0);
        return column;
    }

    public int[] indices() {
        if (indicesLent == indices.size()) {
            indices.add(new int[length]);
        }
        return indices.get(indicesLent++);
    }

    public double[][] columns(int count) {
        if (tablesLent == tables.size()) {
            tables.add(new double[count][]);
        } else if (tables.get(tablesLent).length != count) {
            tables.set(tablesLent, new double[count][]);
        }
        double[][] table = tables.get(tablesLent++);
        for (int c = 0; c < count; c++) {
            table[c] = column();
        }
        return table;
    }

    /** The rows of {@code table} that {@code chosen} names, or the table itself if that is null. */
    public double[][] gathered(double[][] table, int @Nullable [] chosen) {
        if (chosen == null) {
            return table;
        }
        double[][] gathered = columns(table.length);
        Kernels.gather(table, chosen, gathered);
        return gathered;
    }

    /**
     * Lets the caller keep a column in exchange for another of the same length, which spares copying it. Returns the array to keep. If the
     * column is not one of these, that is {@code spare}, with the column's values.
     */
    public double[] keep(double[] column, double[] spare) {
        int at = columns.indexOf(column);
        if (at < 0) {
            Kernels.copy(column, spare);
            return spare;
        }
        columns.set(at, spare);
        return column;
    }

    @Override
    public void close() {
        tablesLent = marks[--depth];
        indicesLent = marks[--depth];
        columnsLent = marks[--depth];
    }
}
