package dev.undercurrent.filters.internal.model;

import dev.undercurrent.filters.internal.model.parameter.DataSummary;
import dev.undercurrent.filters.internal.model.parameter.Parameter;
import dev.undercurrent.filters.internal.model.parameter.ParameterVector;
import java.util.List;
import java.util.function.IntFunction;

/**
 * A model, with the family and the values that it was made from.
 *
 * @param type the family's name
 * @param leftOut the parameters that the user did not give, whose values are guesses
 */
public record ParametricModel(
        String type, ModelFamily family, ParameterVector values, List<Parameter> leftOut, Model model) {
    public static ParametricModel of(String type, ModelFamily family, ParameterVector values, List<Parameter> leftOut) {
        return new ParametricModel(type, family, values, leftOut, family.model(values));
    }

    /** The member of the same family that has other values. */
    public ParametricModel at(ParameterVector others) {
        return of(type, family, others, leftOut);
    }

    /** The member of the same family whose guesses suit some data, of which each component has a summary. */
    public ParametricModel guessedFrom(IntFunction<DataSummary> data) {
        ParameterVector guessed = values;
        for (Parameter parameter : leftOut) {
            guessed = guessed.with(parameter, parameter.guess().orElseThrow().from(data, values));
        }
        return at(guessed);
    }
}
