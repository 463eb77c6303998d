package dev.undercurrent.filters.internal.model.structural;

import dev.undercurrent.filters.internal.model.parameter.Parameter;
import java.util.List;
import java.util.Optional;

/** The form of one season.
 *
 * @param period in steps
 * @param harmonics the multiples of its frequency that it has
 * @param clock the clock that it follows, if that is ever put forward or back
 * @param sd the parameter by which its parts walk
 */
public record Cycle(String name, double period, List<Integer> harmonics, Optional<LocalClock> clock, Parameter sd) {
    /** Whether two numbers of turns in a step are the same frequency. */
    public static boolean coincide(double one, double other) {
        return Math.abs(one - other) < 1e-9 * one;
    }
}
