package dev.undercurrent.filters.internal.math.gradient;

import dev.undercurrent.filters.internal.math.Elementary;
import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.Matrices;
import dev.undercurrent.filters.internal.math.Sums;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * A matrix in a computation, with a row for each member of a batch. Each operation records on the tape how to pass a
 * gradient back through it. In operations on two matrices, a single row or a single entry stands for a full one.
 */
public final class Node {
    private final Tape tape;
    private final DMatrixRMaj value;
    private final DMatrixRMaj gradient;

    Node(Tape tape, DMatrixRMaj value, DMatrixRMaj gradient) {
        this.tape = tape;
        this.value = value;
        this.gradient = gradient;
    }

    public DMatrixRMaj value() {
        return value;
    }

    DMatrixRMaj gradient() {
        return gradient;
    }

    private int size() {
        return value.getNumElements();
    }

    /** This with the other's shape, if that is larger. */
    private Node like(Node other) {
        if (size() >= other.size()) {
            return this;
        }
        Node result = tape.constant(other.value.createLike());
        for (int at = 0; at < result.size(); at += size()) {
            System.arraycopy(value.data, 0, result.value.data, at, size());
        }
        return tape.record(result, () -> {
            for (int at = 0; at < result.size(); at += size()) {
                for (int own = 0; own < size(); own++) {
                    gradient.data[own] += result.gradient.data[at + own];
                }
            }
        });
    }

    /** The result of an entrywise function, given its derivative at each entry. */
    private Node entrywise(double[] values, double[] slopes) {
        Node result = tape.constant(DMatrixRMaj.wrap(value.numRows, value.numCols, values));
        return tape.record(result, () -> addProducts(result.gradient.data, slopes, gradient.data));
    }

    private static void addProducts(double[] a, double[] b, double[] out) {
        for (int i = 0; i < out.length; i++) {
            out[i] += a[i] * b[i];
        }
    }

    private Node plus(Node other, double sign) {
        Node a = like(other);
        Node b = other.like(this);
        Node result = tape.constant(CommonOps_DDRM.add(a.value, sign, b.value, null));
        return tape.record(result, () -> {
            Kernels.addScaled(result.gradient.data, 1, a.gradient.data);
            Kernels.addScaled(result.gradient.data, sign, b.gradient.data);
        });
    }

    public Node plus(Node other) {
        return plus(other, 1);
    }

    public Node minus(Node other) {
        return plus(other, -1);
    }

    /** The entrywise product. */
    public Node times(Node other) {
        Node a = like(other);
        Node b = other.like(this);
        Node result = tape.constant(CommonOps_DDRM.elementMult(a.value, b.value, null));
        return tape.record(result, () -> {
            addProducts(result.gradient.data, b.value.data, a.gradient.data);
            addProducts(result.gradient.data, a.value.data, b.gradient.data);
        });
    }

    /** scale·this + shift. */
    public Node affine(double scale, double shift) {
        Node result = tape.constant(value.createLike());
        Kernels.affine(value.data, scale, shift, result.value.data);
        return tape.record(result, () -> Kernels.addScaled(result.gradient.data, scale, gradient.data));
    }

    /** The matrix product. */
    public Node multiply(Node right) {
        Node result = tape.constant(Matrices.times(value, right.value));
        return tape.record(result, () -> {
            CommonOps_DDRM.multAddTransB(result.gradient, right.value, gradient);
            CommonOps_DDRM.multAddTransA(value, result.gradient, right.gradient);
        });
    }

    public Node tanh() {
        double[] values = value.data.clone();
        Elementary.tanh(values);
        double[] slopes = new double[values.length];
        Arrays.fill(slopes, 1);
        Kernels.addSquares(values, -1, slopes);
        return entrywise(values, slopes);
    }

    /** The logistic function. */
    public Node sigmoid() {
        return affine(0.5, 0).tanh().affine(0.5, 0.5);
    }

    public Node exp() {
        double[] values = new double[size()];
        Elementary.exp(value.data, 1, 0, values);
        return entrywise(values, values);
    }

    public Node log() {
        return map(Elementary::log, (x, y) -> 1 / x);
    }

    public Node sqrt() {
        return map(Math::sqrt, (x, y) -> 0.5 / y);
    }

    public Node reciprocal() {
        return map(x -> 1 / x, (x, y) -> -y * y);
    }

    /** Any entrywise function, with its derivative given the argument and the result. */
    public Node map(DoubleUnaryOperator function, DoubleBinaryOperator derivative) {
        double[] values = new double[size()];
        double[] slopes = new double[size()];
        for (int i = 0; i < values.length; i++) {
            values[i] = function.applyAsDouble(value.data[i]);
            slopes[i] = derivative.applyAsDouble(value.data[i], values[i]);
        }
        return entrywise(values, slopes);
    }

    public Node column(int index) {
        Node result = tape.constant(CommonOps_DDRM.extractColumn(value, index, null));
        return tape.record(result, () -> {
            for (int row = 0; row < value.numRows; row++) {
                gradient.data[row * value.numCols + index] += result.gradient.data[row];
            }
        });
    }

    /** The sum of all entries. */
    public Node sum() {
        Node result = tape.constant(Sums.sum(value.data));
        return tape.record(result, () -> Kernels.affine(gradient.data, 1, result.gradient.data[0], gradient.data));
    }

    /** Single columns, side by side. */
    public static Node join(List<Node> columns) {
        Node longest = columns.stream().max(Comparator.comparingInt(Node::size)).orElseThrow();
        List<Node> full = columns.stream().map(column -> column.like(longest)).toList();
        Node result = longest.tape.constant(
                CommonOps_DDRM.concatColumnsMulti(full.stream().map(Node::value).toArray(DMatrixRMaj[]::new)));
        return longest.tape.record(result, () -> {
            for (int at = 0; at < result.size(); at++) {
                full.get(at % full.size()).gradient.data[at / full.size()] += result.gradient.data[at];
            }
        });
    }

    /** A function of some columns that was worked out elsewhere, with its derivative by each of them. */
    public static Node external(List<Node> arguments, double[] values, double[][] slopes) {
        Node result = arguments.get(0).tape.constant(Matrices.column(values));
        return result.tape.record(result, () -> {
            for (int k = 0; k < slopes.length; k++) {
                addProducts(result.gradient.data, slopes[k], arguments.get(k).gradient.data);
            }
        });
    }
}
