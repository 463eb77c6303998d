package dev.undercurrent.filters.spec;

import dev.undercurrent.filters.internal.io.settings.AssemblyKeys;
import dev.undercurrent.filters.internal.io.settings.RuleKeys;
import java.time.Duration;
import java.util.List;

/** Makes a series from the ticks of each period. */
public final class WindowSpec extends AssemblySpec<WindowSpec> {
    WindowSpec() {}

    /** Windows of this length, for each series whose name matches a pattern. They still need to be told what to take. */
    public static WindowSpec of(String match, Duration every) {
        return new WindowSpec().with(RuleKeys.MATCH, match).with(AssemblyKeys.EVERY, every);
    }

    /** One number from each window, under the series' own name: first, last, min, max, mean, sum, count, share, or a percentile such as p99. */
    public WindowSpec take(String what) {
        return with(AssemblyKeys.TAKE.name(), what);
    }

    /** Several numbers from each window. Each is a series with that word added to its name, as in {@code latency.p99}. */
    public WindowSpec takeEach(String... what) {
        return with(AssemblyKeys.TAKE, List.of(what));
    }

    /** The least value that counts towards {@code share}. */
    public WindowSpec atLeast(double value) {
        return with(AssemblyKeys.AT_LEAST, value);
    }

    /** The greatest value that counts towards {@code share}. */
    public WindowSpec atMost(double value) {
        return with(AssemblyKeys.AT_MOST, value);
    }
}
