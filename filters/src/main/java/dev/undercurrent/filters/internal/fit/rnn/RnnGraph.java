package dev.undercurrent.filters.internal.fit.rnn;

import dev.undercurrent.filters.internal.math.Covariance;
import dev.undercurrent.filters.internal.math.Matrices;
import dev.undercurrent.filters.internal.math.gradient.Layer;
import dev.undercurrent.filters.internal.math.gradient.Node;
import dev.undercurrent.filters.internal.math.gradient.Tape;
import dev.undercurrent.filters.internal.model.builtin.RnnWeights;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** An RNN's two functions on a tape, for a batch. States, inputs and outputs are lists of single columns. */
record RnnGraph(RnnWeights weights, Tape tape) {
    static List<DMatrixRMaj> variables(RnnWeights weights) {
        List<DMatrixRMaj> variables = new ArrayList<>(Layer.variables(weights.layers()));
        variables.addAll(List.of(
                weights.output().weights(), weights.output().bias(), weights.outputMean(), weights.outputScale()));
        return variables;
    }

    /** The rows' first {@code width} entries as constant columns. */
    List<Node> columns(List<double[]> rows, int width) {
        return IntStream.range(0, width)
                .mapToObj(c -> tape.constant(
                        Matrices.column(rows.stream().mapToDouble(row -> row[c]).toArray())))
                .toList();
    }

    private static List<Node> split(Node matrix) {
        return IntStream.range(0, matrix.value().numCols)
                .mapToObj(matrix::column)
                .toList();
    }

    List<Node> next(List<Node> state, List<Node> inputs) {
        List<Node> next = new ArrayList<>();
        List<Node> below = inputs;
        for (Layer layer : weights.layers()) {
            List<Node> sources = new ArrayList<>(state.subList(next.size(), next.size() + layer.outputs()));
            sources.addAll(below);
            below = split(layer.apply(Node.join(sources), tape).tanh());
            next.addAll(below);
        }
        return next;
    }

    /** The outputs, side by side. */
    Node output(List<Node> state) {
        Node top = Node.join(state.subList(state.size() - weights.output().weights().numRows, state.size()));
        return weights.output()
                .apply(top, tape)
                .tanh()
                .times(tape.variable(weights.outputScale()))
                .plus(tape.variable(weights.outputMean()));
    }

    /** The sum over rows of rᵀ·covariance⁻¹·r. */
    Node distance(Node residuals, Covariance covariance) {
        return residuals
                .multiply(tape.constant(covariance.divide(CommonOps_DDRM.identity(covariance.size()))))
                .times(residuals)
                .sum();
    }
}
