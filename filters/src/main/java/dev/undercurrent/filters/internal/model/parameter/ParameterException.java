package dev.undercurrent.filters.internal.model.parameter;

/** Values that each lie in their domain make no model together. */
public final class ParameterException extends IllegalArgumentException {
    private final String parameter;
    private final String problem;

    /** {@code problem} is the rest of a sentence that starts with the parameter's name. */
    public ParameterException(String parameter, String problem) {
        super(parameter + " " + problem);
        this.parameter = parameter;
        this.problem = problem;
    }

    public String parameter() {
        return parameter;
    }

    public String problem() {
        return problem;
    }
}
