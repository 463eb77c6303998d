package dev.undercurrent.filters.internal.model;

import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.Rng;
import java.util.BitSet;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * The distribution of a state given the one before, at one step.
 *
 * <p>It is used in two stages. {@link #condition} works out the parameters of that distribution for each particle,
 * usually its mean. Only the transition interprets these <em>conditionals</em>. Drawing from them, and evaluating their
 * density for many pairs of particles, is then cheap.
 */
public interface Transition {
    /** What is known about a transition's density. */
    enum Density {
        /** There is none, because some direction has no noise, as over a gap of zero. */
        NONE,
        /** {@link Transition#logDensity} is at most 0, which sampling by rejection needs. */
        BOUNDED,
        /** No bound on it is known. */
        UNBOUNDED;

        public static Density boundedIf(boolean exists) {
            return exists ? BOUNDED : NONE;
        }

        public boolean exists() {
            return this != NONE;
        }
    }

    /** Sets {@code conditionals}, which has as many columns as a state, from the states {@code from}. By default they are those states. */
    default void condition(double[][] from, double[][] conditionals) {
        Kernels.copy(from, conditionals);
    }

    /** Draws a state for each row of the conditionals. */
    void draw(double[][] conditionals, Rng random, double[][] to);

    /**
     * As {@link #draw}, and returns the rows that have no next state, as they have left the domain of an equation. They must get no
     * weight. Each holds a copy of another row, or NaN if no other is left. Null stands for none.
     */
    default @Nullable BitSet drawPossible(double[][] conditionals, Rng random, double[][] to) {
        draw(conditionals, random, to);
        return null;
    }

    /** Sets the log-weights of the rows that {@link #drawPossible} returned to minus infinity. */
    static void discard(@Nullable BitSet impossible, double[] logWeights) {
        if (impossible != null && !impossible.isEmpty()) {
            impossible.stream().forEach(row -> logWeights[row] = Double.NEGATIVE_INFINITY);
        }
    }

    Density density();

    /** Sets {@code out} to the log-density of each state under its row of the conditionals, up to a constant. */
    void logDensity(double[][] conditionals, double[][] states, double[] out);

    /** What {@link #logDensity} lacks of the true log-density, if that is known. It may depend on the model's parameters. */
    default OptionalDouble logConstant() {
        return OptionalDouble.empty();
    }
}
