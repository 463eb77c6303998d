package dev.undercurrent.filters.internal.fit.rnn;

import dev.undercurrent.filters.internal.math.Covariance;
import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.math.gradient.Adam;
import dev.undercurrent.filters.internal.math.gradient.Layer;
import dev.undercurrent.filters.internal.math.gradient.Node;
import dev.undercurrent.filters.internal.model.Step;
import dev.undercurrent.filters.internal.model.builtin.Rnn;
import dev.undercurrent.filters.internal.model.builtin.RnnWeights;
import java.util.Collections;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.NormOps_DDRM;

/** Starting weights for EM, which is slow from random ones: a network without state noise, trained through time. */
record RnnStart(Rnn model, RnnData data, Rng random) {
    private static final int STEPS = 500;
    private static final int WINDOWS_PER_STEP = 32;

    /** Half of what the network cannot explain is put down to each kind of noise. */
    RnnWeights train() {
        RnnWeights weights = RnnWeights.random(
                model.weights().layers().stream().mapToInt(Layer::outputs).toArray(),
                model.inputSize(),
                model.observationSize(),
                model.weights().feedback(),
                1,
                1,
                random);
        weights.outputScale().fill(2);
        Adam adam = new Adam(RnnGraph.variables(weights));
        double error = 1;
        for (int step = 0; step < STEPS; step++) {
            List<List<Step>> windows = Stream.generate(() -> data.anyWindow(random))
                    .limit(WINDOWS_PER_STEP)
                    .toList();
            double latest = adam.step(
                    Adam.annealed(0.03, step, STEPS), tape -> outputError(new RnnGraph(weights, tape), windows));
            error += 0.05 * (latest - error);
        }
        double sd = Math.sqrt(error / 2) + 1e-4;
        double gain =
                NormOps_DDRM.normF(weights.output().weights()) * CommonOps_DDRM.elementMaxAbs(weights.outputScale());
        return weights.withNoise(
                independent(model.columns(), Math.min(0.5, sd / gain)), independent(model.observationSize(), sd));
    }

    private static Covariance independent(int size, double sd) {
        return Covariance.ofSds(DoubleStream.generate(() -> sd).limit(size).toArray());
    }

    /** The mean squared error over windows, once the state has settled. */
    private Node outputError(RnnGraph graph, List<List<Step>> windows) {
        List<Node> state =
                graph.columns(Collections.nCopies(windows.size(), new double[model.columns()]), model.columns());
        Node total = graph.tape().constant(0);
        int counted = 0;
        for (int t = 0; t < RnnData.WINDOW; t++) {
            int at = t;
            List<Step> steps = windows.stream().map(window -> window.get(at)).toList();
            state = graph.next(state, data.inputs(graph, steps));
            if (t >= RnnData.SETTLING) {
                Node residuals = data.residuals(graph, state, steps);
                total = total.plus(residuals.times(residuals).sum());
                counted += model.observationSize()
                        * (int) steps.stream().filter(RnnData::complete).count();
            }
        }
        return total.affine(1.0 / Math.max(1, counted), 0);
    }
}
