package dev.undercurrent.filters.internal.fit;

import dev.undercurrent.filters.internal.math.Matrices;
import dev.undercurrent.filters.internal.model.Parameter;
import dev.undercurrent.filters.internal.settings.Settings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.PrimitiveIterator;
import java.util.Set;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;

/** A model's settings as a function of free numbers. */
final class ParameterSpace {
    private record Axis(Parameter parameter, DMatrixRMaj start, int depth) {}

    private final Map<String, Object> settings;
    private final List<Axis> axes = new ArrayList<>();

    /** {@code settings} are effective ones, with a value for every parameter that has a start. */
    ParameterSpace(Map<String, Object> settings, List<Parameter> parameters, Set<String> fixed) {
        this.settings = settings;
        for (Parameter parameter : parameters) {
            Object value = lookUp(settings, parameter.key());
            if (value != null && !fixed.contains(parameter.key())) {
                int depth = !(value instanceof List<?> list) ? 0 : list.get(0) instanceof List<?> ? 2 : 1;
                DMatrixRMaj start = new Settings(Map.of("value", value)).matrix("value", 0, 0);
                // A parameter at the very edge of its domain, such as a standard deviation of 0, is structure.
                boolean inside = Arrays.stream(parameter.domain().toFree(start)).allMatch(Double::isFinite);
                if (inside && (parameter.start() != null || CommonOps_DDRM.elementMaxAbs(start) > 0)) {
                    axes.add(new Axis(parameter, start, depth));
                }
            }
        }
    }

    /** A key with dots, such as {@code regimes.0.transition}, reaches into lists and mappings. */
    private static @Nullable Object lookUp(@Nullable Object tree, String key) {
        for (String part : key.split("\\.", -1)) {
            tree = tree instanceof List<?> list
                    ? list.get(Integer.parseInt(part))
                    : tree instanceof Map<?, ?> mapping ? mapping.get(part) : null;
        }
        return tree;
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
        Map<Object, Object> changed = new LinkedHashMap<>((Map<?, ?>) Objects.requireNonNull(tree));
        changed.put(path.get(0), with(changed.get(path.get(0)), rest, value));
        return changed;
    }

    double[] start() {
        return axes.stream()
                .flatMapToDouble(axis -> Arrays.stream(axis.parameter.domain().toFree(axis.start)))
                .toArray();
    }

    /** The start that the data's moments give, where they give one of the same structure. */
    double[] momentStart() {
        return axes.stream()
                .flatMapToDouble(axis -> {
                    double[] own = axis.parameter.domain().toFree(axis.start);
                    return Arrays.stream(
                            axis.depth == 0 && axis.parameter.start() instanceof Double value
                                    ? axis.parameter.domain().toFree(Matrices.column(value))
                                    : own);
                })
                .toArray();
    }

    /** {@code base} with the parameters at {@code free} in it. */
    Map<String, Object> settings(Map<String, Object> base, double[] free) {
        Object tree = base;
        PrimitiveIterator.OfDouble next = Arrays.stream(free).iterator();
        for (Axis axis : axes) {
            List<List<Double>> rows = Matrices.toLists(axis.parameter.domain().fromFree(next, axis.start));
            tree = with(
                    tree,
                    List.of(axis.parameter.key().split("\\.", -1)),
                    axis.depth == 2
                            ? rows
                            : axis.depth == 1 ? rows.get(0) : rows.get(0).get(0));
        }
        return Settings.copy((Map<?, ?>) tree);
    }

    Map<String, Object> settings(double[] free) {
        return settings(settings, free);
    }

    /** Every entry of every free parameter, by a name such as {@code phi} or {@code transition[0][1]}. */
    Map<String, Double> entries(double[] free) {
        Map<String, Double> entries = new LinkedHashMap<>();
        PrimitiveIterator.OfDouble next = Arrays.stream(free).iterator();
        for (Axis axis : axes) {
            DMatrixRMaj value = axis.parameter.domain().fromFree(next, axis.start);
            for (int at = 0; at < value.getNumElements(); at++) {
                String index = (axis.depth == 2 ? "[" + at / value.numCols + "]" : "")
                        + (axis.depth > 0 ? "[" + at % value.numCols + "]" : "");
                entries.put(axis.parameter.key() + index, value.get(at));
            }
        }
        return entries;
    }
}
