package dev.undercurrent.engine.internal.store;

import static org.assertj.core.api.Assertions.assertThat;

import dev.undercurrent.engine.internal.MemoryDriver;
import dev.undercurrent.filters.ForecastQuery;
import dev.undercurrent.filters.ForecastStep;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A copy is the series as it stands, wherever its task keeps it, and taking one changes nothing. */
class SeriesCopyTest {
    /** It is written whole, just before a commit. */
    private static final String SMALL =
            "series: [{model: {type: local-level, processSd: 1, noiseSd: 1}, filter: kalman}]";
    /** It is stored as a snapshot and a tail of several pages. */
    private static final String LARGE = "series: [{model: {type: kitagawa}, filter: {particles: 1000}}]";

    private static MemoryDriver afterTicks(String yaml) {
        MemoryDriver driver = new MemoryDriver(yaml);
        driver.sendRange("a", 0, 40);
        return driver;
    }

    private static byte[] stateOf(MemoryDriver driver) {
        return driver.copy("a").orElseThrow().revive().snapshot();
    }

    @ParameterizedTest
    @ValueSource(strings = {SMALL, LARGE})
    void itIsTheSameFromTheCacheAfterAnEvictionAndAfterARestart(String yaml) {
        MemoryDriver cached = afterTicks(yaml);
        byte[] state = stateOf(cached);

        MemoryDriver evicting = afterTicks(yaml + "\nlimits: {cache: 0MB}");
        assertThat(evicting.engine().cache().bytes()).isZero();
        assertThat(stateOf(evicting)).isEqualTo(state);

        Map<Store.Key, byte[]> stored = afterTicks(yaml).stored();
        MemoryDriver restarted = new MemoryDriver(yaml, stored);
        assertThat(stateOf(restarted)).isEqualTo(state);
        assertThat(restarted.copy("b")).isEmpty();
        assertThat(restarted.stored()).containsExactlyEntriesOf(stored);
        assertThat(cached.stored()).containsExactlyEntriesOf(stored);
    }

    @Test
    void itFollowsANewRuleWhileTheStoreWaitsForATick() {
        Map<Store.Key, byte[]> stored = afterTicks(SMALL).stored();
        MemoryDriver restarted = new MemoryDriver(SMALL.replace("noiseSd: 1", "noiseSd: 100"), stored);

        ForecastStep next = restarted
                .copy("a")
                .orElseThrow()
                .revive()
                .forecast(ForecastQuery.steps(1))
                .get(0);
        assertThat(next.values().get(0).marginal().sd()).isBetween(100.0, 100.1);
        assertThat(restarted.stored()).containsExactlyEntriesOf(stored);
    }
}
