package dev.undercurrent.filters.internal.model.expression;

import dev.undercurrent.filters.internal.math.Rng;
import java.util.function.ToDoubleBiFunction;

/** How a node of an expression gets its value. */
public sealed interface Source permits Source.Constant, Source.Variable, Source.Draw, Operation {
    /** A number. */
    record Constant(double value) implements Source {}

    /** The variable at an index among those of its role. */
    record Variable(Role role, int index) implements Source {}

    /** A random draw, whose serial number keeps it apart from other draws with the same arguments. */
    record Draw(ToDoubleBiFunction<double[], Rng> sampler, int serial) implements Source {}
}
