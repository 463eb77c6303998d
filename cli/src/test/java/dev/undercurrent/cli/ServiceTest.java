package dev.undercurrent.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The service as a process, against a real broker. */
@Tag("slow")
class ServiceTest {
    @TempDir
    static Path folder;

    private static TestBroker broker;

    @BeforeAll
    static void startBroker() {
        broker = TestBroker.start(folder);
    }

    @AfterAll
    static void stopBroker() {
        broker.close();
    }

    @Test
    void aKillInMidStreamLeavesNoGapNoDuplicateAndTheSameBits() throws IOException {
        int ticks = Workload.send(broker.address(), "ticks", 24, 1500);
        Map<String, List<String>> undisturbed;
        try (Deployment calm = new Deployment(folder, broker.address(), "calm", "ticks", Workload.RULES)) {
            calm.launch("a");
            undisturbed = calm.finish(ticks);
        }
        try (Deployment killed = new Deployment(folder, broker.address(), "killed", "ticks", Workload.RULES)) {
            Child first = killed.launch("a");
            killed.awaitCount(ticks / 10);
            first.close();
            await().during(Duration.ofSeconds(1)).until(() -> killed.count() < ticks);
            killed.launch("a");
            Deployment.assertSame(killed.finish(ticks), undisturbed);
        }
    }

    @Test
    void stateLargerThanARecordGoesFromSendToWatchAndSurvivesARestartAsFilterComputesIt() throws IOException {
        String rules =
                "input: {time: Day, timeFormat: M/d/yyyy, value: Close}\nseries: [{model: {type: kitagawa}, variance: paris, filter: {particles: 1000}}]";
        List<String> rows = IntStream.range(0, 300)
                .mapToObj(day -> LocalDate.of(1960, 1, 1).plusDays(day).format(DateTimeFormatter.ofPattern("M/d/yyyy"))
                        + "," + day % 9 + "\n")
                .toList();
        BiFunction<Integer, Integer, String> file =
                (from, to) -> "Day,Close\n" + String.join("", rows.subList(from, to));
        try (Deployment large = new Deployment(folder, broker.address(), "large", "large-in", rules)) {
            Child first = large.launch("a");
            String url = Http.url(first);
            assertThat(Http.get(url + "/health").statusCode()).isEqualTo(200);
            assertThat(Http.get(url + "/ready").statusCode()).isEqualTo(200);
            assertThat(Commands.pipe(file.apply(0, 280), "send", "-c", large.config(), "-")
                            .code())
                    .isZero();
            large.awaitCount(280);
            assertThat(Http.metric(url, "undercurrent_snapshot_bytes_total")).isGreaterThan(4_000_000);
            assertThat(first.stop()).isZero();
            assertThat(first.output())
                    .contains("The topic large-in did not exist, and was created")
                    .endsWith("Stopped.\n")
                    .doesNotContain("WARN", "ERROR", "Exception");

            large.launch("with-no-local-state");
            assertThat(Commands.pipe(file.apply(280, 300), "send", "-c", large.config(), "-")
                            .code())
                    .isZero();
            List<String> expected = Commands.pipe(file.apply(0, 300), "filter", "-c", large.config(), "-")
                    .lines();
            assertThat(large.finish(300).get("stdin")).isEqualTo(expected);
            try (Child watch = new Child(
                    folder, Child.quickStart(), "watch", "-c", large.config(), "--from-beginning", "--count", 300)) {
                assertThat(watch.awaitExit()).isZero();
                assertThat(watch.output().lines().skip(1)).isEqualTo(expected);
            }

            assertThat(Commands.run("reset", "-c", large.config(), "stdin").code())
                    .isZero();
            Commands.pipe(file.apply(0, 20), "send", "-c", large.config(), "-");
            assertThat(large.finish(320).get("stdin").get(300)).contains("\"step\":300", "\"status\":\"reset\"");
        }
    }
}
