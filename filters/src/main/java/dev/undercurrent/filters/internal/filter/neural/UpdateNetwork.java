package dev.undercurrent.filters.internal.filter.neural;

import dev.undercurrent.filters.internal.io.settings.LayerSettings;
import dev.undercurrent.filters.internal.io.settings.Settings;
import dev.undercurrent.filters.internal.math.Elementary;
import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.Matrices;
import dev.undercurrent.filters.internal.math.Range;
import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.math.gradient.Layer;
import dev.undercurrent.filters.internal.math.gradient.Node;
import dev.undercurrent.filters.internal.math.gradient.Tape;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.ejml.data.DMatrixRMaj;

/**
 * The learned update of the amortized filter (Chagneux and others): two tanh layers, a direct path beside them, and a
 * forget gate. Its outputs move the prediction in the prediction's own units, so that a closed gate leaves it as it
 * is: first a shift of the mean, then the lower triangle, row by row, of a factor on the root, with logarithms on its
 * diagonal.
 *
 * @param centre the typical state, then the typical observation
 * @param scale the spread of each
 * @param conjugate whether this is the baseline, which sees only the observation and multiplies the prediction by a
 *     normal distribution of its own
 */
@SuppressWarnings("ArrayRecordComponent") // They are read on the hot path, and never changed or compared.
record UpdateNetwork(
        int stateSize,
        double[] centre,
        double[] scale,
        boolean conjugate,
        Layer first,
        Layer second,
        Layer output,
        Layer direct,
        Layer gate) {
    static final int HIDDEN = 16;
    private static final int FORMAT = 1;

    /** For each observed component: its standard score, the logarithm of that score's size, and whether it is there. */
    static final int FEATURES_PER_OBSERVATION = 3;

    /** Beyond anything that training has seen, a network's outputs mean nothing. */
    private static final double MAX_SCORE = 12;

    static int outputs(int stateSize) {
        return stateSize + stateSize * (stateSize + 1) / 2;
    }

    static int inputs(int stateSize, int observationSize) {
        return outputs(stateSize) + FEATURES_PER_OBSERVATION * observationSize;
    }

    static UpdateNetwork random(int stateSize, double[] centre, double[] scale, boolean conjugate, Rng random) {
        int inputs = inputs(stateSize, centre.length - stateSize);
        int outputs = outputs(stateSize);
        return new UpdateNetwork(
                stateSize,
                centre,
                scale,
                conjugate,
                Layer.random(inputs, HIDDEN, 0.7, random),
                Layer.random(HIDDEN, HIDDEN, 1, random),
                Layer.random(HIDDEN, outputs, 0.05, random),
                Layer.random(inputs, outputs, 0, random),
                Layer.random(inputs, outputs, 0, random));
    }

    static UpdateNetwork from(Settings settings, int stateSize, int observationSize) {
        settings.version(FORMAT);
        int inputs = inputs(stateSize, observationSize);
        int outputs = outputs(stateSize);
        return new UpdateNetwork(
                stateSize,
                settings.vector("centre", stateSize + observationSize, Range.ANY),
                settings.vector("scale", stateSize + observationSize, Range.POSITIVE),
                settings.flag("conjugate", false) && stateSize == 1,
                LayerSettings.read(settings.section("first"), inputs, HIDDEN),
                LayerSettings.read(settings.section("second"), HIDDEN, HIDDEN),
                LayerSettings.read(settings.section("output"), HIDDEN, outputs),
                LayerSettings.read(settings.section("direct"), inputs, outputs),
                LayerSettings.read(settings.section("gate"), inputs, outputs));
    }

    Map<String, Object> toSettings() {
        return new TreeMap<>(Map.of(
                "version", FORMAT,
                "centre", Matrices.toList(centre),
                "scale", Matrices.toList(scale),
                "conjugate", conjugate,
                "first", LayerSettings.of(first),
                "second", LayerSettings.of(second),
                "output", LayerSettings.of(output),
                "direct", LayerSettings.of(direct),
                "gate", LayerSettings.of(gate)));
    }

    List<DMatrixRMaj> variables() {
        return Layer.variables(List.of(first, second, output, direct, gate));
    }

    static double clipped(double score) {
        return Math.max(-MAX_SCORE, Math.min(score, MAX_SCORE));
    }

    static double size(double score) {
        return 0.5 * Elementary.log(0.01 + score * score);
    }

    /** For a batch of features. The baseline's outputs are its distribution's natural parameters, before they are used. */
    Node apply(Node features, Tape tape) {
        Node open = output.apply(
                        second.apply(first.apply(features, tape).tanh(), tape).tanh(), tape)
                .plus(direct.apply(features, tape));
        return conjugate ? open : open.times(gate.apply(features, tape).sigmoid());
    }

    /** For one row of features, with two hidden rows and a spare row of outputs to work in. */
    void apply(double[] features, double[] hidden, double[] deeper, double[] spare, double[] out) {
        first.apply(features, hidden);
        Elementary.tanh(hidden);
        second.apply(hidden, deeper);
        Elementary.tanh(deeper);
        output.apply(deeper, out);
        direct.apply(features, spare);
        Kernels.addScaled(spare, 1, out);
        if (!conjugate) {
            gate.apply(features, spare);
            for (int k = 0; k < out.length; k++) {
                out[k] /= 1 + Elementary.exp(-spare[k]);
            }
        }
    }
}
