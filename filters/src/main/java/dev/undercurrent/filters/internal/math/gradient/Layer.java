package dev.undercurrent.filters.internal.math.gradient;

import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.Rng;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** The map x·weights + bias of a row x. Training changes both matrices in place. */
public record Layer(DMatrixRMaj weights, DMatrixRMaj bias) {
    /** Random weights under which inputs of unit size give outputs of about {@code gain}. */
    public static Layer random(int inputs, int outputs, double gain, Rng random) {
        DMatrixRMaj weights = new DMatrixRMaj(inputs, outputs);
        random.normals(weights.data);
        CommonOps_DDRM.scale(gain / Math.sqrt(inputs), weights);
        return new Layer(weights, new DMatrixRMaj(1, outputs));
    }

    public static List<DMatrixRMaj> variables(List<Layer> layers) {
        return layers.stream()
                .flatMap(layer -> Stream.of(layer.weights, layer.bias))
                .toList();
    }

    public int outputs() {
        return weights.numCols;
    }

    public Node apply(Node x, Tape tape) {
        return x.multiply(tape.variable(weights)).plus(tape.variable(bias));
    }

    /** For one row. */
    public void apply(double[] x, double[] out) {
        double[] w = weights.data;
        for (int j = 0; j < out.length; j++) {
            double sum = bias.data[j];
            for (int i = 0, at = j; i < x.length; i++, at += out.length) {
                sum += x[i] * w[at];
            }
            out[j] = sum;
        }
    }

    /** Sets {@code out} to one output, for columns of the first inputs. {@code rest} are the others, which all rows share. */
    public void apply(List<double[]> columns, double[] rest, int output, double[] out) {
        double shared = bias.get(output);
        for (int i = 0; i < rest.length; i++) {
            shared += rest[i] * weights.get(columns.size() + i, output);
        }
        Arrays.fill(out, shared);
        for (int i = 0; i < columns.size(); i++) {
            Kernels.addScaled(columns.get(i), weights.get(i, output), out);
        }
    }
}
