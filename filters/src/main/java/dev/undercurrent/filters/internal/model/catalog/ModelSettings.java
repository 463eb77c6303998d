package dev.undercurrent.filters.internal.model.catalog;

import dev.undercurrent.filters.internal.io.settings.Settings;
import dev.undercurrent.filters.internal.math.Matrices;
import dev.undercurrent.filters.internal.model.parameter.Parameter;
import dev.undercurrent.filters.internal.model.parameter.ParameterVector;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/** Writes the values of parameters back into a model's settings. */
public final class ModelSettings {
    private ModelSettings() {}

    /**
     * A copy of the settings with the values of some parameters in it. A key with dots, such as
     * {@code regimes.0.transition}, reaches into lists and mappings.
     */
    public static Map<String, Object> with(
            Map<String, Object> settings, ParameterVector values, List<Parameter> parameters) {
        Object tree = settings;
        for (Parameter parameter : parameters) {
            List<String> path = settings.containsKey(parameter.key())
                    ? List.of(parameter.key())
                    : List.of(parameter.key().split("\\.", -1));
            tree = with(tree, path, written(parameter, values.matrix(parameter)));
        }
        return Settings.copy((Map<?, ?>) tree);
    }

    private static Object with(@Nullable Object tree, List<String> path, Object value) {
        if (path.isEmpty()) {
            return value;
        }
        List<String> rest = path.subList(1, path.size());
        if (tree instanceof List<?> list) {
            List<Object> changed = new ArrayList<>(list);
            int index = Integer.parseInt(path.get(0));
            changed.set(index, with(list.get(index), rest, value));
            return changed;
        }
        Map<?, ?> mapping = tree instanceof Map<?, ?> given ? given : Map.of();
        return Settings.with(mapping, path.get(0), with(mapping.get(path.get(0)), rest, value));
    }

    /** A value as settings hold it: a number, a list, or a list of rows. */
    static Object written(Parameter parameter, DMatrixRMaj value) {
        List<List<Double>> rows = Matrices.toLists(value);
        return switch (parameter.shape().rank()) {
            case 0 -> rows.get(0).get(0);
            case 1 -> rows.get(0);
            default -> rows;
        };
    }
}
