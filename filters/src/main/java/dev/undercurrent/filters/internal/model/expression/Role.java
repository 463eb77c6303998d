package dev.undercurrent.filters.internal.model.expression;

/** What a variable of an expression stands for. */
public enum Role {
    PARAMETER(false),
    INPUT(false),
    /** The length of the step or substep, in model steps. */
    DT(false),
    STEP(false),
    SUBSTEP(false),
    /** One of the tick's observed values. */
    OBSERVED(false),
    /** A component of the state. */
    STATE(true),
    /** A component of the next state, when that is given and its density is wanted. */
    NEXT(true),
    /** A standard normal variate. */
    NOISE(true),
    /** A variate of any other law. */
    DRAW(true);

    private final boolean perParticle;

    Role(boolean perParticle) {
        this.perParticle = perParticle;
    }

    boolean perParticle() {
        return perParticle;
    }
}
