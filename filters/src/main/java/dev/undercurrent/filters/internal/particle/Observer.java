package dev.undercurrent.filters.internal.particle;

import dev.undercurrent.filters.internal.filter.Filter;
import dev.undercurrent.filters.internal.filter.Report;
import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.model.Model;
import dev.undercurrent.filters.internal.state.StateReader;
import dev.undercurrent.filters.internal.state.StateWriter;
import java.util.List;
import java.util.Map;

/** Watches a particle filter's steps and adds to its reports. A new one may start watching at any step. */
public interface Observer {
    /** Called once the report has the new cloud's marginals. */
    void observe(Move move, Report report);

    /** Writes the state as sections, each named for its layout. */
    void write(StateWriter out);

    /** Takes over those sections that it knows, which were written at its own number of particles. */
    void read(Map<String, StateReader> sections);

    /** Takes over what survives the resampling of {@code storedSize} particles to the {@code chosen} ones. */
    default void readResized(Map<String, StateReader> sections, int storedSize, int[] chosen) {}

    /** The model for the next step, which a learner changes. */
    default Model tune(Model current) {
        return current;
    }

    /** As {@link Filter#hindsight}, given the newest cloud. */
    default List<Report> hindsight(Cloud cloud) {
        return List.of();
    }

    /** The states before one particle on a path drawn backwards from it, newest first. */
    default List<double[]> drawPath(int particle, Rng random) {
        return List.of();
    }
}
