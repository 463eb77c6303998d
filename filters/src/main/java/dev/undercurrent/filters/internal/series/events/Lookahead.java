package dev.undercurrent.filters.internal.series.events;

import dev.undercurrent.filters.Marginal;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/** What a series expects after its latest step. */
public interface Lookahead {
    /** The time that a step is for, if that is known. */
    Optional<Instant> time(int ahead);

    /** The model's state at each of some steps ahead, which are in ascending order. A state that cannot be found is empty. */
    List<Marginal[]> states(int[] horizons);
}
