package dev.undercurrent.engine.internal.order;

import static org.assertj.core.api.Assertions.assertThat;

import dev.undercurrent.engine.internal.MemoryDriver;
import dev.undercurrent.engine.internal.decode.TickHeaders;
import dev.undercurrent.engine.internal.store.Store;
import dev.undercurrent.filters.Estimate;
import dev.undercurrent.filters.Status;
import dev.undercurrent.serdes.internal.state.Envelope;
import dev.undercurrent.serdes.internal.state.StoredFormat.Kind;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** A request to reset that has been copied to three input partitions, with restarts while some copies are still on their way. */
class ResetOrderTest {
    private static final String YAML = """
            topics: {repartition: 1}
            series: [{model: {type: local-level, processSd: 1, noiseSd: 1}, filter: kalman}]
            """;
    private static final Envelope.Header COPY = new TickHeaders.ResetCopy("request", 3).header();
    private static final Store.Key PENDING = MemoryDriver.key(Kind.RESETS, "s");

    private static void sendFrom(MemoryDriver driver, int partition, String value, Envelope.Header... headers) {
        driver.send("observations", partition, "s", value, headers);
    }

    private static List<String> statuses(MemoryDriver driver) {
        return driver.estimates().stream()
                .map(estimate -> estimate.status().label())
                .toList();
    }

    /** The store after a tick of the series from partition 0, and the copy of one partition. */
    private static Map<Store.Key, byte[]> afterTheCopyOf(int partition) {
        MemoryDriver driver = new MemoryDriver(YAML);
        sendFrom(driver, 0, MemoryDriver.tick(0, 1));
        sendFrom(driver, partition, "{}", COPY);
        return driver.stored();
    }

    @Test
    void itTakesEffectOnceBeforeTheFirstTickThatFollowsItsOwnPartitionsCopy() {
        MemoryDriver driver = new MemoryDriver(YAML, afterTheCopyOf(0));
        sendFrom(driver, 0, MemoryDriver.tick(1, 1));
        assertThat(statuses(driver)).containsExactly("reset");
        Map<Store.Key, byte[]> stored = driver.stored();
        driver = new MemoryDriver(YAML, stored);
        sendFrom(driver, 1, "{}", COPY);
        sendFrom(driver, 0, MemoryDriver.tick(2, 1));
        sendFrom(driver, 2, "{}", COPY);
        sendFrom(driver, 0, MemoryDriver.tick(3, 1));
        assertThat(statuses(driver)).containsExactly("ok", "ok");
        assertThat(driver.stored()).doesNotContainKey(PENDING);
    }

    @Test
    void ticksThatWereSentBeforeItAreNotResetByAnotherPartitionsCopy() {
        MemoryDriver driver = new MemoryDriver(YAML, afterTheCopyOf(1));
        sendFrom(driver, 0, MemoryDriver.tick(1, 1));
        sendFrom(driver, 2, "{}", COPY);
        sendFrom(driver, 0, MemoryDriver.tick(2, 1));
        sendFrom(driver, 0, "{}", COPY);
        sendFrom(driver, 0, MemoryDriver.tick(3, 1));
        assertThat(statuses(driver)).containsExactly("ok", "ok", "reset");
        assertThat(driver.stored()).doesNotContainKey(PENDING);
    }

    @Test
    void aDamagedRequestIsDroppedAndTheSeriesGoesOn() {
        Map<Store.Key, byte[]> stored = afterTheCopyOf(0);
        stored.get(PENDING)[0] ^= 1;
        MemoryDriver driver = new MemoryDriver(YAML, stored);
        sendFrom(driver, 0, MemoryDriver.tick(1, 1));
        assertThat(driver.estimates())
                .singleElement()
                .extracting(Estimate::status, Estimate::step)
                .containsExactly(Status.OK, 1L);
    }
}
