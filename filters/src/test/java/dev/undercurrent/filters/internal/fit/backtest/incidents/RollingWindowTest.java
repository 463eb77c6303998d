package dev.undercurrent.filters.internal.fit.backtest.incidents;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;

class RollingWindowTest {
    private static double upperMedian(DoubleStream values) {
        double[] sorted = values.sorted().toArray();
        return sorted[sorted.length / 2];
    }

    @Property(tries = 100, seed = "1")
    void theZScoreIsThatOfTheLatestValuesSortedAfresh(
            @ForAll @Size(min = 1, max = 40) List<@IntRange(min = -5, max = 5) Integer> values,
            @ForAll @IntRange(min = 1, max = 12) int length) {
        RollingWindow window = new RollingWindow(length);
        values.forEach(window::add);

        double[] latest = values.stream()
                .skip(Math.max(0, values.size() - length))
                .mapToDouble(value -> value)
                .toArray();
        double median = upperMedian(Arrays.stream(latest));
        double[] deviations =
                Arrays.stream(latest).map(value -> Math.abs(value - median)).toArray();
        double mad = upperMedian(Arrays.stream(deviations));
        double sd = mad > 0
                ? 1.4826 * mad
                : 1.2533 * Arrays.stream(deviations).average().orElseThrow();
        assertThat(window.zScore(20)).isCloseTo((20 - median) / sd, within(1e-9));
    }
}
