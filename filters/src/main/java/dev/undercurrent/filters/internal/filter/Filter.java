package dev.undercurrent.filters.internal.filter;

import dev.undercurrent.filters.internal.filter.estimate.Report;
import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.model.Step;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.Predicate;

/** One series' belief about its state. */
public interface Filter {
    /**
     * Takes a step and describes the result in {@code report}.
     *
     * @param gate asked once the report has the observation's {@code logPredictive} and {@code tail}
     * @return false, with the state unchanged, if the gate refused the observation
     */
    boolean advance(Step step, Predicate<Report> gate, Report report);

    void write(StateWriter out);

    /** Takes over what a filter of the same {@link FilterFactory#family} wrote, whatever its other settings were. */
    void read(StateReader in);

    /**
     * Describes the state and the observation at some steps after {@code step}, which it has just taken, and changes nothing. Each
     * report's request says how far ahead it is, in ascending order. What a report gets does not depend on which others there are.
     */
    void forecast(Step step, List<Report> reports);

    /** Whether {@link #advance} fills in what was expected of the observation. Otherwise that comes from a {@link #forecast}. */
    default boolean reportsExpected() {
        return false;
    }

    /** Roughly the heap that it takes now, if that changes as it learns. Otherwise it is {@link FilterFactory#bytes}. */
    default OptionalLong bytes() {
        return OptionalLong.empty();
    }

    /** The seasons that it has found by itself. */
    default List<String> seasons() {
        return List.of();
    }

    /** The noise of each value, if it learns that and its reports do not say. */
    default double[] noiseSds() {
        return new double[0];
    }

    /** For a filter that keeps every step: each earlier step's state and regimes given all of them, newest first. */
    default List<Report> smoothAll() {
        return List.of();
    }

    /** Whether {@link #smoothAll} starts with the latest step, as it does if it revises more than the state. */
    default boolean smoothsLatest() {
        return false;
    }

    /** For a particle filter that keeps every step: one path of states given all of them, oldest first. */
    default List<double[]> drawPath(Rng random) {
        return List.of();
    }

    /**
     * For a filter that has taken no step: takes over the parameters that a lost filter of the same rule has learned. Returns whether
     * there were any.
     */
    default boolean inheritParameters(Filter lost) {
        return false;
    }
}
