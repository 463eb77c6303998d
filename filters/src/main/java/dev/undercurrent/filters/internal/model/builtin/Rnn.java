package dev.undercurrent.filters.internal.model.builtin;

import dev.undercurrent.filters.internal.math.Elementary;
import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.LinearMap;
import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.math.Scratch;
import dev.undercurrent.filters.internal.math.gradient.Layer;
import dev.undercurrent.filters.internal.model.Capability;
import dev.undercurrent.filters.internal.model.Emission;
import dev.undercurrent.filters.internal.model.Inputs;
import dev.undercurrent.filters.internal.model.Model;
import dev.undercurrent.filters.internal.model.StateLayout;
import dev.undercurrent.filters.internal.model.Step;
import dev.undercurrent.filters.internal.model.Transition;
import dev.undercurrent.filters.internal.model.emission.MappedEmission;
import dev.undercurrent.filters.internal.model.linear.GaussianTransition;
import dev.undercurrent.filters.internal.model.linear.Linear;
import dev.undercurrent.filters.internal.model.linear.LinearEmission;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** A layered tanh recurrent network, driven by outside inputs, with normal noise on its state and on its output. */
public final class Rnn extends Model {
    /** It is a recurrent network, whose weights are trained and are no vector of parameters. */
    public static final Capability<RnnWeights> WEIGHTS = new Capability<>("it is not a network");

    private final RnnWeights weights;
    private final int size;

    /** The noise about the network's output, which it takes as its state. */
    private final LinearMap noise;

    public Rnn(RnnWeights weights) {
        super(
                StateLayout.of(IntStream.range(0, weights.stateNoise().size())
                        .mapToObj(c -> "h" + c)
                        .toList()),
                weights.output().outputs());
        this.weights = weights;
        size = weights.stateNoise().size();
        int outputs = weights.output().outputs();
        noise = new LinearMap(
                CommonOps_DDRM.identity(outputs), new DMatrixRMaj(outputs, 1), weights.observationNoise());
        capabilities
                .add(WEIGHTS, weights)
                .add(Capability.READS_LAST_OBSERVATION)
                .add(Capability.OWN_NOISE)
                .add(Linear.NORMAL_DYNAMICS, this::transition);
        if (weights.outsideInputs() > 0) {
            capabilities.add(
                    Capability.INPUTS, new Inputs(weights.outsideInputs(), (step, random) -> drawInputs(random)));
        }
    }

    public RnnWeights weights() {
        return weights;
    }

    /** Every filter starts from a state of zeros, which is where the network starts too. */
    @Override
    public Transition prior(Step step) {
        return transition(step);
    }

    @Override
    public GaussianTransition transition(Step step) {
        return new GaussianTransition(weights.stateNoise()) {
            @Override
            public void condition(double[][] from, double[][] conditionals) {
                forward(from, weights.inputsAt(step), conditionals);
            }
        };
    }

    /** Sets {@code next} to the state that the layers give with no noise. The lowest layer takes the inputs. */
    private void forward(double[][] from, double[] inputs, double[][] next) {
        List<double[]> below = List.of();
        int start = 0;
        for (Layer layer : weights.layers()) {
            List<double[]> columns = new ArrayList<>(Arrays.asList(from).subList(start, start + layer.outputs()));
            columns.addAll(below);
            for (int unit = 0; unit < layer.outputs(); unit++) {
                layer.apply(columns, start == 0 ? inputs : new double[0], unit, next[start + unit]);
                Elementary.tanh(next[start + unit]);
            }
            below = Arrays.asList(next).subList(start, start + layer.outputs());
            start += layer.outputs();
        }
    }

    private double[] drawInputs(Rng random) {
        return IntStream.range(0, weights.outsideInputs())
                .mapToDouble(c -> weights.inputMean().get(c) + weights.inputSd().get(c) * random.normal())
                .toArray();
    }

    @Override
    public Emission emission(Step step) {
        return new MappedEmission(this::outputs, new LinearEmission(Linear.withOwnNoise(noise, step)));
    }

    private double[][] outputs(double[][] states, Scratch scratch) {
        double[][] outputs = scratch.columns(observationSize());
        List<double[]> top =
                Arrays.asList(states).subList(size - weights.output().weights().numRows, size);
        for (int c = 0; c < outputs.length; c++) {
            double[] output = outputs[c];
            weights.output().apply(top, new double[0], c, output);
            Elementary.tanh(output);
            Kernels.affine(
                    output, weights.outputScale().get(c), weights.outputMean().get(c), output);
        }
        return outputs;
    }
}
