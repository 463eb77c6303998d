package dev.undercurrent.filters.internal.model.user;

/** Copies between columns and the single particles that a user's model works on. */
final class Rows {
    private Rows() {}

    /** Copies one row of the columns into {@code out}, and returns that. */
    static double[] get(double[][] columns, int index, double[] out) {
        for (int c = 0; c < out.length; c++) {
            out[c] = columns[c][index];
        }
        return out;
    }

    static void set(double[] row, double[][] columns, int index) {
        for (int c = 0; c < columns.length; c++) {
            columns[c][index] = row[c];
        }
    }
}
