package dev.undercurrent.topology.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.undercurrent.filters.Series;
import dev.undercurrent.filters.Tick;
import dev.undercurrent.serdes.internal.output.EstimateJson;
import dev.undercurrent.topology.Walk;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.test.TestRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the service writes to its changelog at each commit. */
class CommitTest {
    private static final String BATCHES = "topics: {repartition: 0}\ninput: {each: ticks}\nseries: [{%s}]";
    private static final String KALMAN = "model: {type: local-level, processSd: 1, noiseSd: 1}, filter: kalman";

    /** One record with many ticks, so that no commit comes between them. */
    private static String batch(int from, int to, IntUnaryOperator value) {
        return IntStream.range(from, to)
                .mapToObj(step -> Harness.tick(step, value.applyAsInt(step)))
                .collect(Collectors.joining(",", "{\"ticks\": [", "]}"));
    }

    private static Map<Bytes, byte[]> replayed(List<TestRecord<byte[], byte[]>> changelog) {
        Map<Bytes, byte[]> store = new TreeMap<>();
        changelog.forEach(record -> store.compute(Bytes.wrap(record.key()), (key, old) -> record.value()));
        return store;
    }

    @Test
    void aSmallSeriesIsStoredOnceForACommit() {
        try (Harness service = new Harness(BATCHES.formatted(KALMAN))) {
            service.send("a", batch(0, 1, step -> 1));
            service.changelog();
            double before =
                    service.registry.get("undercurrent.snapshots").counter().count();
            service.send("a", batch(1, 101, step -> step % 3));
            assertThat(service.registry.get("undercurrent.snapshots").counter().count())
                    .isEqualTo(before + 1);
            assertThat(service.changelog()).hasSize(1);
        }
    }

    @ParameterizedTest
    @CsvSource({"1GB, 7", "1GB, 400", "1B, 7"})
    void theChangelogOfEachCommitContinuesAsAnUndisturbedSeriesDespiteFailedStepsAndEvictions(
            String cache, int ticksInACommit) {
        String yaml = "limits: {cache: " + cache + "}\n"
                + BATCHES.formatted("model: '" + Walk.class.getName()
                        + "', filter: {particles: 10}, smoothing: none, variance: none");
        // The last tick of the first commit fails, and so do some within each.
        IntUnaryOperator value = step -> step == ticksInACommit - 1 || step % 300 == 10 ? 13 : step % 3;
        Series undisturbed = Harness.alone("a", yaml);
        undisturbed.onFailure(failure -> {});
        List<String> expected = new ArrayList<>();
        for (int step = 0; step < 3 * ticksInACommit; step++) {
            undisturbed.accept(
                    Tick.of(value.applyAsInt(step)).at(Instant.ofEpochSecond(1_700_000_000 + step)),
                    estimate -> expected.add(new String(EstimateJson.write(estimate), UTF_8)));
        }

        List<String> found = new ArrayList<>();
        List<TestRecord<byte[], byte[]>> changelog = new ArrayList<>();
        for (int commit = 0; commit < 3; commit++) {
            try (Harness service = new Harness(yaml, replayed(changelog))) {
                service.send("a", batch(commit * ticksInACommit, (commit + 1) * ticksInACommit, value));
                found.addAll(service.estimates());
                changelog.addAll(service.changelog());
            }
        }
        assertThat(found).hasSizeLessThan(3 * ticksInACommit).isEqualTo(expected);
    }
}
