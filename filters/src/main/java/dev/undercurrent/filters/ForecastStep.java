package dev.undercurrent.filters;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** One step of the path that {@link Series#forecast} gives. Immutable. Later releases will add methods, so don't implement it. */
public interface ForecastStep {
    /** How many steps it lies after the series' latest. */
    int ahead();

    /** The time that it is for, by the series' own calendar. Empty if the ticks have no times, or have not yet shown a gap. */
    Optional<Instant> time();

    /** The predicted distribution of each component, by name. */
    Map<String, Marginal> state();

    /** The prediction of each observed value. */
    List<ForecastValue> values();
}
