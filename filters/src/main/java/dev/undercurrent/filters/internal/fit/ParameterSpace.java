package dev.undercurrent.filters.internal.fit;

import dev.undercurrent.filters.internal.model.parameter.DataSummary;
import dev.undercurrent.filters.internal.model.parameter.Parameter;
import dev.undercurrent.filters.internal.model.parameter.ParameterVector;
import dev.undercurrent.filters.internal.model.parameter.Reparameterization;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.PrimitiveIterator;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** The parameters that a fit moves, as a function of free numbers. The others keep their starting values. */
final class ParameterSpace {
    private record Axis(Parameter parameter, Reparameterization map, DMatrixRMaj start) {}

    private final ParameterVector start;

    private final List<Axis> axes = new ArrayList<>();

    ParameterSpace(ParameterVector start, IntFunction<DataSummary> data, Set<String> fixed) {
        this.start = start;

        DataSummary first = data.apply(0);
        for (Parameter parameter : start.parameters()) {
            Axis axis =
                    new Axis(parameter, parameter.domain().reparameterization().apply(first), start.matrix(parameter));
            boolean wanted = switch (parameter.fitting()) {
                case NEVER, DIFFUSE -> false;
                case IF_GIVEN, IF_SUPPORTED -> CommonOps_DDRM.elementMaxAbs(axis.start) > 0;
                case ALWAYS -> true;
            };
            // A value at the very edge of its domain, such as a standard deviation of 0, is part of the model's form.
            if (wanted
                    && !fixed.contains(parameter.name())
                    && Arrays.stream(axis.map.toFree(axis.start)).allMatch(Double::isFinite)) {
                axes.add(axis);
            }
        }
    }

    List<Parameter> parameters() {
        return axes.stream().map(Axis::parameter).toList();
    }

    double[] start() {
        return free(Axis::start);
    }

    /** The start with each single number replaced by the guess from the data's moments, where there is one. */
    double[] momentStart(IntFunction<DataSummary> data) {
        return free(axis -> axis.parameter
                .guess()
                .filter(guess -> axis.parameter.shape().rank() == 0)
                .map(guess -> guess.from(data, start))
                .orElse(axis.start));
    }

    private double[] free(Function<Axis, DMatrixRMaj> value) {
        return axes.stream()
                .flatMapToDouble(axis -> Arrays.stream(axis.map.toFree(value.apply(axis))))
                .toArray();
    }

    ParameterVector values(double[] free) {
        ParameterVector values = start;
        PrimitiveIterator.OfDouble next = Arrays.stream(free).iterator();
        for (Axis axis : axes) {
            values = values.with(axis.parameter, axis.map.fromFree(next, axis.start));
        }
        return values;
    }

    /** Every entry of every moving parameter, by a name such as {@code phi} or {@code transition[0][1]}. */
    Map<String, Double> entries(double[] free) {
        Map<String, Double> entries = new LinkedHashMap<>();
        ParameterVector values = values(free);
        for (Parameter parameter : parameters()) {
            double[] numbers = values.vector(parameter);
            List<String> names = values.entryNames(parameter);
            IntStream.range(0, numbers.length).forEach(at -> entries.put(names.get(at), numbers[at]));
        }
        return entries;
    }
}
