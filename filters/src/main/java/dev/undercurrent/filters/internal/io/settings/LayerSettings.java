package dev.undercurrent.filters.internal.io.settings;

import dev.undercurrent.filters.internal.math.Matrices;
import dev.undercurrent.filters.internal.math.Range;
import dev.undercurrent.filters.internal.math.gradient.Layer;
import java.util.Map;
import java.util.TreeMap;
import org.ejml.data.DMatrixRMaj;

/** One layer of a trained network as settings hold it, under the keys {@code weights} and {@code bias}. */
public final class LayerSettings {
    private LayerSettings() {}

    /** With {@code outputs} 0, any number of them is taken. */
    public static Layer read(Settings settings, int inputs, int outputs) {
        DMatrixRMaj weights = settings.matrix("weights", inputs, outputs);
        double[] bias = settings.vector("bias", weights.numCols, Range.ANY);
        return new Layer(weights, DMatrixRMaj.wrap(1, bias.length, bias));
    }

    public static Map<String, Object> of(Layer layer) {
        Object bias = Matrices.toLists(layer.bias()).get(0);
        return new TreeMap<>(Map.of("weights", Matrices.toLists(layer.weights()), "bias", bias));
    }
}
