package dev.undercurrent.filters.internal.model.expression;

/** The values of the variables that all particles share. */
@SuppressWarnings("ArrayRecordComponent") // They are never changed or compared.
public record Scope(double[] parameters, double[] inputs, double dt, long step, int substep, double[] observed) {
    private static final double[] NONE = {};

    /** For expressions of the parameters alone. */
    public static Scope of(double... parameters) {
        return new Scope(parameters, NONE, 1, 0, 0, NONE);
    }

    public static Scope of(double[] parameters, double[] inputs, double dt, long step) {
        return new Scope(parameters, inputs, dt, step, 0, NONE);
    }

    public Scope observing(double... values) {
        return new Scope(parameters, inputs, dt, step, substep, values);
    }

    public Scope inSubstep(int index, int count) {
        return new Scope(parameters, inputs, dt / count, step, index, observed);
    }

    /** An input that the step lacks is 1, as when a filter asks what a typical transition is like. */
    double valueOf(Source.Variable variable) {
        return switch (variable.role()) {
            case PARAMETER -> parameters[variable.index()];
            case INPUT -> variable.index() < inputs.length ? inputs[variable.index()] : 1;
            case OBSERVED -> observed[variable.index()];
            case DT -> dt;
            case STEP -> (double) step;
            case SUBSTEP -> substep;
            case STATE, NEXT, NOISE, DRAW ->
                throw new IllegalArgumentException(variable + " differs between particles");
        };
    }
}
