package dev.undercurrent.filters.internal.model;

import dev.undercurrent.filters.internal.model.parameter.Parameter;
import dev.undercurrent.filters.internal.model.parameter.ParameterException;
import dev.undercurrent.filters.internal.model.parameter.ParameterVector;
import java.util.List;
import java.util.function.Function;

/** Models that differ only in the values of their parameters. */
public record ModelFamily(List<Parameter> parameters, Function<ParameterVector, Model> constructor) {
    public static ModelFamily of(Function<ParameterVector, Model> constructor, Parameter... parameters) {
        return new ModelFamily(List.of(parameters), constructor);
    }

    /**
     * The member of the family that has these values.
     *
     * @throws ParameterException if they make no model together
     */
    public Model model(ParameterVector values) {
        return constructor.apply(values);
    }
}
