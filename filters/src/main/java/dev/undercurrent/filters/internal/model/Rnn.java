package dev.undercurrent.filters.internal.model;

import dev.undercurrent.filters.internal.gradient.Layer;
import dev.undercurrent.filters.internal.math.Elementary;
import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.LinearMap;
import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.math.Scratch;
import dev.undercurrent.filters.internal.settings.Settings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** A layered tanh recurrent network, driven by outside inputs, with normal noise on its state and on its output. */
public final class Rnn implements Model, Emission {
    private final RnnWeights weights;
    private final int size;
    private final Transition transition;

    /** The noise about the network's output, which it takes as its state. */
    private final LinearEmission noise;

    Rnn(Settings settings) {
        weights = RnnWeights.from(settings);
        size = weights.stateNoise().size();
        int outputs = weights.output().outputs();
        noise = new LinearEmission(new LinearMap(
                CommonOps_DDRM.identity(outputs), new DMatrixRMaj(outputs, 1), weights.observationNoise()));
        transition = new GaussianTransition(weights.stateNoise()) {
            @Override
            public void condition(double[][] from, Step step, double[][] law) {
                List<double[]> below = List.of();
                double[] inputs = weights.standardize(step.inputs());
                int start = 0;
                for (Layer layer : weights.layers()) {
                    List<double[]> columns =
                            new ArrayList<>(Arrays.asList(from).subList(start, start + layer.outputs()));
                    columns.addAll(below);
                    for (int unit = 0; unit < layer.outputs(); unit++) {
                        layer.apply(columns, start == 0 ? inputs : new double[0], unit, law[start + unit]);
                        Elementary.tanh(law[start + unit]);
                    }
                    below = Arrays.asList(law).subList(start, start + layer.outputs());
                    start += layer.outputs();
                }
            }
        };
    }

    public RnnWeights weights() {
        return weights;
    }

    @Override
    public List<String> components() {
        return IntStream.range(0, size).mapToObj(c -> "h" + c).toList();
    }

    /** Every filter starts from a state of zeros, which is where the network starts too. */
    @Override
    public Transition prior(Step step) {
        return transition;
    }

    @Override
    public Transition transition(Step step) {
        return transition;
    }

    @Override
    public int inputSize() {
        return weights.inputMean().numCols;
    }

    @Override
    public double[] drawInputs(Rng random) {
        return IntStream.range(0, inputSize())
                .mapToDouble(c -> weights.inputMean().get(c) + weights.inputSd().get(c) * random.normal())
                .toArray();
    }

    @Override
    public Emission emission() {
        return this;
    }

    @Override
    public int size() {
        return noise.size();
    }

    private double[][] outputs(double[][] states, Scratch scratch) {
        double[][] outputs = scratch.columns(size());
        for (int c = 0; c < outputs.length; c++) {
            weights.output()
                    .apply(
                            Arrays.asList(states)
                                    .subList(size - weights.output().weights().numRows, size),
                            new double[0],
                            c,
                            outputs[c]);
            Elementary.tanh(outputs[c]);
            Kernels.affine(
                    outputs[c],
                    weights.outputScale().get(c),
                    weights.outputMean().get(c),
                    outputs[c]);
        }
        return outputs;
    }

    @Override
    public void logLikelihood(double[][] states, double[] y, double[] out) {
        try (Scratch scratch = Scratch.open(out.length)) {
            noise.logLikelihood(outputs(states, scratch), y, out);
        }
    }

    @Override
    public void normalScores(double[][] states, int component, double value, double[] out) {
        try (Scratch scratch = Scratch.open(out.length)) {
            noise.normalScores(outputs(states, scratch), component, value, out);
        }
    }

    @Override
    public void draw(double[][] states, Rng random, double[][] out) {
        try (Scratch scratch = Scratch.open(out[0].length)) {
            noise.draw(outputs(states, scratch), random, out);
        }
    }
}
