package dev.undercurrent.filters.internal.math.gradient;

import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/** A batch of small matrices on a tape, as one node for each entry. Null stands for an entry that is zero in all. */
public final class Batched {
    private final Tape tape;
    private final @Nullable Node[][] entries;

    public Batched(Tape tape, int rows, int columns) {
        this.tape = tape;
        entries = new Node[rows][columns];
    }

    /** The same matrix throughout the batch. */
    public static Batched of(Tape tape, DMatrixRMaj matrix) {
        Batched result = new Batched(tape, matrix.numRows, matrix.numCols);
        return result.fill(
                (row, column) -> matrix.get(row, column) == 0 ? null : tape.constant(matrix.get(row, column)));
    }

    /** Gives an entry. */
    @FunctionalInterface
    public interface Entries {
        @Nullable
        Node at(int row, int column);
    }

    /** Sets the entries, row by row, so that each may use those before it. */
    public Batched fill(Entries source) {
        for (int row = 0; row < rows(); row++) {
            for (int column = 0; column < columns(); column++) {
                entries[row][column] = source.at(row, column);
            }
        }
        return this;
    }

    public int rows() {
        return entries.length;
    }

    private int columns() {
        return entries[0].length;
    }

    public Node get(int row, int column) {
        Node entry = entries[row][column];
        return entry == null ? tape.constant(0) : entry;
    }

    /** The first column's entries. */
    public List<Node> vector() {
        return IntStream.range(0, rows()).mapToObj(row -> get(row, 0)).toList();
    }

    public Batched transposed() {
        return new Batched(tape, columns(), rows()).fill((row, column) -> entries[column][row]);
    }

    public Batched plus(Batched other) {
        return new Batched(tape, rows(), columns())
                .fill((row, column) -> other.entries[row][column] == null
                        ? entries[row][column]
                        : get(row, column).plus(other.get(row, column)));
    }

    public Batched minus(Batched other) {
        return new Batched(tape, rows(), columns())
                .fill((row, column) -> get(row, column).minus(other.get(row, column)));
    }

    public Batched times(Batched right) {
        return new Batched(tape, rows(), right.columns()).fill((row, column) -> product(row, right, column, columns()));
    }

    /** The first terms of one entry of a product. */
    private @Nullable Node product(int row, Batched right, int column, int terms) {
        Node sum = null;
        for (int k = 0; k < terms; k++) {
            Node a = entries[row][k];
            Node b = right.entries[k][column];
            if (a != null && b != null) {
                sum = sum == null ? a.times(b) : sum.plus(a.times(b));
            }
        }
        return sum;
    }

    /** This times its transpose. */
    public Batched squared() {
        return times(transposed());
    }

    /** The lower-triangular root of a positive definite matrix. */
    public Batched root() {
        Batched root = new Batched(tape, rows(), rows());
        return root.fill((row, column) -> {
            if (column > row) {
                return null;
            }
            Node explained = root.product(row, root.transposed(), column, column);
            Node rest = explained == null ? get(row, column) : get(row, column).minus(explained);
            return row == column
                    ? rest.sqrt()
                    : rest.times(root.get(column, column).reciprocal());
        });
    }

    /** The x with this·x = right, where this is lower-triangular. */
    public Batched solve(Batched right) {
        Batched x = new Batched(tape, rows(), right.columns());
        return x.fill((row, column) -> {
            Node known = product(row, x, column, row);
            return (known == null
                            ? right.get(row, column)
                            : right.get(row, column).minus(known))
                    .times(get(row, row).reciprocal());
        });
    }

    /** The log-density of {@code x}, less its constant, under the normal distribution with this root and that mean. */
    public Node logNormal(Batched x, Batched mean) {
        Batched scores = solve(x.minus(mean));
        Node total = scores.transposed().times(scores).get(0, 0).affine(-0.5, 0);
        for (int c = 0; c < rows(); c++) {
            total = total.minus(get(c, c).log());
        }
        return total;
    }
}
