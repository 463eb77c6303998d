package dev.undercurrent.engine.internal.step;

import static org.assertj.core.api.Assertions.assertThat;

import dev.undercurrent.engine.internal.MemoryDriver;
import dev.undercurrent.filters.Estimate;
import dev.undercurrent.filters.Event;
import dev.undercurrent.filters.Progress;
import dev.undercurrent.filters.Rejection;
import dev.undercurrent.serdes.internal.config.Configuration;
import dev.undercurrent.serdes.internal.state.StoredFormat;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** What happens by the wall clock to series that get no ticks, also across a restart. */
class TimersTest {
    private static String rule(String settings) {
        return "series: [{model: {type: local-level, processSd: 1, noiseSd: 1}, filter: kalman, " + settings + "}]";
    }

    private static MemoryDriver afterThreeTicks(String yaml) {
        MemoryDriver driver = new MemoryDriver(yaml);
        driver.sendRange("a", 0, 3);
        return driver;
    }

    @Test
    void heldTicksAreSteppedOnceTheSeriesHasHadNoneForItsGrace() {
        MemoryDriver driver = new MemoryDriver(
                rule("grace: 10s"), afterThreeTicks(rule("grace: 10s")).stored());

        driver.pass(Duration.ofSeconds(9));
        assertThat(driver.estimates()).isEmpty();
        driver.pass(Duration.ofSeconds(2));
        assertThat(driver.estimates())
                .isEqualTo(afterThreeTicks(rule("")).estimates())
                .hasSize(3);
        driver.pass(Duration.ofMinutes(1));
        assertThat(driver.estimates()).isEmpty();
    }

    @Test
    void theTimersOfAClosedTaskDoNothing() {
        MemoryDriver driver = afterThreeTicks(rule("grace: 10s"));
        driver.pass(Duration.ofSeconds(6));
        driver.revive();
        driver.sendRange("a", 3, 4);

        driver.pass(Duration.ofSeconds(6));
        assertThat(driver.estimates()).isEmpty();
        driver.pass(Duration.ofSeconds(6));
        assertThat(driver.estimates()).extracting(Estimate::step).containsExactly(0L, 1L, 2L, 3L);
    }

    @Test
    void aSilenceIsReportedOnceAndAgainOnlyAfterAnotherTick() {
        String yaml = rule("events: {silence: 1m}");
        MemoryDriver driver = afterThreeTicks(yaml);
        driver.pass(Duration.ofSeconds(59));
        assertThat(driver.events()).isEmpty();
        driver.pass(Duration.ofSeconds(30));
        assertThat(driver.events()).extracting(Event::kind).containsExactly(Event.Kind.SILENT);

        driver = new MemoryDriver(yaml, driver.stored());
        driver.pass(Duration.ofMinutes(10));
        assertThat(driver.events()).isEmpty();
        driver.sendRange("a", 3, 4);
        driver.pass(Duration.ofMinutes(2));
        assertThat(driver.events()).extracting(Event::step).containsExactly(3L);
    }

    @Test
    void anExpiredSeriesLeavesTheStoreAndMakesRoomForAnother() {
        MemoryDriver driver = afterThreeTicks("limits: {maxSeries: 1}\n" + rule("expireAfter: 1m"));
        driver.sendRange("b", 0, 1);
        assertThat(driver.rejections()).containsExactly(Rejection.Reason.LIMIT);

        driver.pass(Duration.ofMinutes(2));
        assertThat(driver.stored().keySet()).allMatch(key -> StoredFormat.Kind.RULE.has(key.bytes()));
        driver.sendRange("b", 0, 1);
        assertThat(driver.rejections()).isEmpty();
    }

    @Test
    void aTaskThatGetsNoTicksSetsTheTimersOfNewRules() {
        MemoryDriver driver = afterThreeTicks(rule(""));
        driver.engine()
                .rules()
                .replace(Configuration.parse("test.yaml", rule("expireAfter: 1m"), Map.of())
                        .rules(Progress.SILENT));

        driver.pass(Duration.ofMinutes(1));
        driver.pass(Duration.ofMinutes(1));
        assertThat(driver.engine().counts().active()).isZero();
    }
}
