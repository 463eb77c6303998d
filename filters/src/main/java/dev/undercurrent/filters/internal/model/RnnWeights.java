package dev.undercurrent.filters.internal.model;

import dev.undercurrent.filters.internal.gradient.Layer;
import dev.undercurrent.filters.internal.math.Covariance;
import dev.undercurrent.filters.internal.math.Matrices;
import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.settings.Range;
import dev.undercurrent.filters.internal.settings.Settings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;

/**
 * All the numbers of an {@link Rnn}. Training changes the matrices in place.
 *
 * @param layers each takes its own last state and then the new output of the layer below, or the inputs
 * @param inputMean a row, which with {@code inputSd} turns inputs into standard scores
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
        Covariance observationNoise) {
    private static final int FORMAT = 1;

    /** The weights that the settings give, or else random ones of the shape that they describe. */
    public static RnnWeights from(Settings model) {
        if (model.has("weights")) {
            return read(model.section("weights"));
        }
        Range width = new Range(
                x -> x >= 1 && x <= Limits.MAX_DIMENSION && x == Math.rint(x),
                "be a whole number from 1 to " + Limits.MAX_DIMENSION);
        int[] widths = Arrays.stream(model.vector("layers", 0, width))
                .mapToInt(x -> (int) x)
                .toArray();
        if (Arrays.stream(widths).sum() > Limits.MAX_DIMENSION) {
            throw model.wrong("layers", "have at most " + Limits.MAX_DIMENSION + " units in all");
        }
        return random(
                widths,
                model.integer("inputs", 0, Limits.MAX_DIMENSION, 1),
                model.integer("outputs", 1, Limits.MAX_DIMENSION, 1),
                model.number("processSd", Range.POSITIVE, 0.1),
                model.number("noiseSd", Range.POSITIVE, 0.1),
                new Rng(model.whole("seed", Long.MIN_VALUE, Long.MAX_VALUE, 0)));
    }

    public static RnnWeights random(
            int[] widths, int inputs, int outputs, double processSd, double noiseSd, Rng random) {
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
                Covariance.ofSds(row(outputs, noiseSd).data));
    }

    private static DMatrixRMaj row(int length, double value) {
        DMatrixRMaj row = new DMatrixRMaj(1, length);
        row.fill(value);
        return row;
    }

    private static DMatrixRMaj row(Settings settings, String key, int length, Range range) {
        return length == 0 ? row(0, 0) : DMatrixRMaj.wrap(1, length, settings.vector(key, length, range));
    }

    private static RnnWeights read(Settings settings) {
        settings.version(FORMAT);
        int inputs = settings.integer("inputs", 0, Limits.MAX_DIMENSION, 1);
        List<Layer> layers = new ArrayList<>();
        int below = inputs;
        for (Settings layer : settings.sections("layers")) {
            int width = layer.vector("bias", 0, Range.ANY).length;
            layers.add(Layer.from(layer, width + below, width));
            below = width;
        }
        Layer output = Layer.from(settings.section("output"), below, 0);
        int size = layers.stream().mapToInt(Layer::outputs).sum();
        if (Math.max(size, output.outputs()) > Limits.MAX_DIMENSION) {
            throw settings.wrong(
                    "layers", "have at most " + Limits.MAX_DIMENSION + " units in all, and as many outputs");
        }
        Covariance noise = settings.covariance("noiseCovariance", output.outputs());
        if (noise.singular()) {
            throw settings.error("noiseCovariance", "is singular, so observations have no density");
        }
        return new RnnWeights(
                layers,
                output,
                row(settings, "inputMean", inputs, Range.ANY),
                row(settings, "inputSd", inputs, Range.POSITIVE),
                row(settings, "outputMean", output.outputs(), Range.ANY),
                row(settings, "outputScale", output.outputs(), Range.ANY),
                settings.covariance("processCovariance", size),
                noise);
    }

    public Map<String, Object> toSettings() {
        Map<String, Object> settings = new TreeMap<>(Map.of(
                "version",
                FORMAT,
                "inputs",
                inputMean.numCols,
                "layers",
                layers.stream().map(Layer::toSettings).toList(),
                "output",
                output.toSettings(),
                "processCovariance",
                Matrices.toLists(stateNoise.matrix()),
                "noiseCovariance",
                Matrices.toLists(observationNoise.matrix())));
        Map.of("inputMean", inputMean, "inputSd", inputSd, "outputMean", outputMean, "outputScale", outputScale)
                .forEach((key, row) -> {
                    if (row.numCols > 0) {
                        settings.put(key, Arrays.stream(row.data).boxed().toList());
                    }
                });
        return settings;
    }

    public RnnWeights withNoise(Covariance state, Covariance observation) {
        return new RnnWeights(layers, output, inputMean, inputSd, outputMean, outputScale, state, observation);
    }

    public double[] standardize(double[] inputs) {
        return IntStream.range(0, inputMean.numCols)
                .mapToDouble(c -> (inputs[c] - inputMean.get(c)) / inputSd.get(c))
                .toArray();
    }
}
