package dev.undercurrent.filters.internal.model.catalog;

import dev.undercurrent.filters.internal.model.parameter.Parameter;

/** Which of a model's parameters its settings may leave to the data. */
public enum Guessing {
    NONE,
    /** Those that a series learns as ticks arrive, or starts to from its first ticks. */
    FOR_LEARNING,
    /** Those, and the widths of its prior. */
    FOR_FITTING;

    boolean allows(Parameter parameter) {
        return parameter.guess().isPresent()
                && switch (parameter.fitting()) {
                    case ALWAYS -> this != NONE;
                    case DIFFUSE -> this == FOR_FITTING;
                    case NEVER, IF_GIVEN, IF_SUPPORTED -> false;
                };
    }
}
