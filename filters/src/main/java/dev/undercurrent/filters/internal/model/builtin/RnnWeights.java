package dev.undercurrent.filters.internal.model.builtin;

import dev.undercurrent.filters.internal.math.Covariance;
import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.math.gradient.Layer;
import dev.undercurrent.filters.internal.model.Step;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;

/**
 * All the numbers of an {@link Rnn}. Training changes the matrices in place.
 *
 * @param layers each takes its own last state and then the new output of the layer below, or the inputs
 * @param inputMean a row, which with {@code inputSd} turns inputs into standard scores
 * @param feedback whether the last observation follows the outside inputs, as further inputs
 * @param outputMean a row, which with {@code outputScale} turns the output layer's tanh into the observations' units
 */
public record RnnWeights(
        List<Layer> layers,
        Layer output,
        DMatrixRMaj inputMean,
        DMatrixRMaj inputSd,
        DMatrixRMaj outputMean,
        DMatrixRMaj outputScale,
        Covariance stateNoise,
        Covariance observationNoise,
        boolean feedback) {
    public static RnnWeights random(
            int[] widths,
            int outsideInputs,
            int outputs,
            boolean feedback,
            double processSd,
            double noiseSd,
            Rng random) {
        int inputs = outsideInputs + (feedback ? outputs : 0);
        List<Layer> layers = new ArrayList<>();
        int below = inputs;
        for (int width : widths) {
            layers.add(Layer.random(width + below, width, 1.2, random));
            below = width;
        }
        return new RnnWeights(
                layers,
                Layer.random(below, outputs, 1.2, random),
                row(inputs, 0),
                row(inputs, 1),
                row(outputs, 0),
                row(outputs, 1),
                Covariance.ofSds(row(Arrays.stream(widths).sum(), processSd).data),
                Covariance.ofSds(row(outputs, noiseSd).data),
                feedback);
    }

    private static DMatrixRMaj row(int length, double value) {
        DMatrixRMaj row = new DMatrixRMaj(1, length);
        row.fill(value);
        return row;
    }

    public RnnWeights withNoise(Covariance state, Covariance observation) {
        return new RnnWeights(
                layers, output, inputMean, inputSd, outputMean, outputScale, state, observation, feedback);
    }

    /** How many inputs a tick must carry. */
    public int outsideInputs() {
        return inputMean.numCols - (feedback ? output.outputs() : 0);
    }

    /** The standard scores of all that the lowest layer takes at a step. A last observation that is missing counts as average. */
    public double[] inputsAt(Step step) {
        double[] scores = new double[inputMean.numCols];
        double[] inputs = step.inputs();
        double[] previous = step.first() ? null : step.previous();
        for (int c = 0; c < scores.length; c++) {
            double value =
                    c < outsideInputs() ? inputs[c] : previous == null ? Double.NaN : previous[c - outsideInputs()];
            scores[c] = Double.isNaN(value) ? 0 : (value - inputMean.get(c)) / inputSd.get(c);
        }
        return scores;
    }
}
