package dev.undercurrent.filters.internal.model.catalog;

import dev.undercurrent.filters.internal.io.settings.LayerSettings;
import dev.undercurrent.filters.internal.io.settings.Settings;
import dev.undercurrent.filters.internal.math.Covariance;
import dev.undercurrent.filters.internal.math.Matrices;
import dev.undercurrent.filters.internal.math.Range;
import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.math.gradient.Layer;
import dev.undercurrent.filters.internal.model.Limits;
import dev.undercurrent.filters.internal.model.ModelFamily;
import dev.undercurrent.filters.internal.model.builtin.Rnn;
import dev.undercurrent.filters.internal.model.builtin.RnnWeights;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.ejml.data.DMatrixRMaj;

/** The settings of an {@link Rnn}: its saved weights, or the shape of random ones. */
public final class RnnSettings {
    private static final int FORMAT = 1;

    private RnnSettings() {}

    static ModelFamily read(ParameterReader reader) {
        RnnWeights weights = from(reader.settings);
        return reader.family(values -> new Rnn(weights));
    }

    /** The weights that the settings give, or else random ones of the shape that they describe. */
    private static RnnWeights from(Settings model) {
        if (model.has("weights")) {
            return saved(model.section("weights"));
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
        return RnnWeights.random(
                widths,
                model.integer("inputs", 0, Limits.MAX_DIMENSION, 1),
                model.integer("outputs", 1, Limits.MAX_DIMENSION, 1),
                model.option("feedback"),
                model.number("processSd", Range.POSITIVE, 0.1),
                model.number("noiseSd", Range.POSITIVE, 0.1),
                new Rng(model.whole("seed", Long.MIN_VALUE, Long.MAX_VALUE, 0)));
    }

    private static DMatrixRMaj row(Settings settings, String key, int length, Range range) {
        return length == 0 ? new DMatrixRMaj(1, 0) : DMatrixRMaj.wrap(1, length, settings.vector(key, length, range));
    }

    private static RnnWeights saved(Settings settings) {
        settings.version(FORMAT);
        boolean feedback = settings.option("feedback");
        int inputs = settings.integer("inputs", 0, Limits.MAX_DIMENSION, 1)
                + (feedback ? settings.vector("outputMean", 0, Range.ANY).length : 0);
        List<Layer> layers = new ArrayList<>();
        int below = inputs;
        for (Settings layer : settings.sections("layers")) {
            int width = layer.vector("bias", 0, Range.ANY).length;
            layers.add(LayerSettings.read(layer, width + below, width));
            below = width;
        }
        Layer output = LayerSettings.read(settings.section("output"), below, 0);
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
                noise,
                feedback);
    }

    /** The form in which weights are saved. */
    public static Map<String, Object> of(RnnWeights weights) {
        Map<String, Object> settings = new TreeMap<>();
        settings.put("version", FORMAT);
        settings.put("inputs", weights.outsideInputs());
        settings.put("layers", weights.layers().stream().map(LayerSettings::of).toList());
        settings.put("output", LayerSettings.of(weights.output()));
        settings.put("processCovariance", Matrices.toLists(weights.stateNoise().matrix()));
        settings.put(
                "noiseCovariance", Matrices.toLists(weights.observationNoise().matrix()));
        putRow(settings, "inputMean", weights.inputMean());
        putRow(settings, "inputSd", weights.inputSd());
        putRow(settings, "outputMean", weights.outputMean());
        putRow(settings, "outputScale", weights.outputScale());
        if (weights.feedback()) {
            settings.put("feedback", true);
        }
        return settings;
    }

    private static void putRow(Map<String, Object> settings, String key, DMatrixRMaj row) {
        if (row.numCols > 0) {
            settings.put(key, Arrays.stream(row.data).boxed().toList());
        }
    }
}
