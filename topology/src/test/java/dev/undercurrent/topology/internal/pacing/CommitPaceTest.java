package dev.undercurrent.topology.internal.pacing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.undercurrent.serdes.internal.config.Configuration;
import dev.undercurrent.topology.internal.StreamsSettings;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.Properties;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.processor.api.MockProcessorContext;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CommitPaceTest {
    private final CommitPace pace = new CommitPace();
    private final MockProcessorContext<String, String> task = new MockProcessorContext<>();

    private boolean asksAt(long now) {
        task.resetCommit();
        task.setCurrentSystemTimeMs(now);
        pace.working(task);
        return task.committed();
    }

    @Test
    void aThreadThatKeepsUpAsksATenthOfASecondAfterTheLastCommitEnded() {
        pace.polled(10, () -> 0, 10_000);
        pace.committed(10_000);
        assertThat(asksAt(10_099)).isFalse();
        assertThat(asksAt(10_100)).isTrue();
        pace.committed(10_400);
        assertThat(asksAt(10_401)).isFalse();
    }

    @Test
    void theLastTicksBeforeALullAreCommittedByOneReminder() {
        pace.polled(10, () -> 0, 10_000);
        pace.committed(10_000);
        assertThat(asksAt(10_030) || asksAt(10_040)).isFalse();

        assertThat(task.scheduledPunctuators()).hasSize(1);
        MockProcessorContext.CapturedPunctuator reminder =
                task.scheduledPunctuators().get(0);
        assertThat(reminder.getInterval()).isEqualTo(Duration.ofMillis(70));
        reminder.getPunctuator().punctuate(10_100);
        assertThat(task.committed()).isTrue();
        assertThat(reminder.cancelled()).isTrue();
    }

    @Test
    void onlyABacklogThatLastsIsLeftToStreams() {
        pace.polled(10, () -> 9000, 10_000);
        assertThat(asksAt(10_000)).isTrue();
        pace.polled(1000, () -> 8000, 11_000);
        assertThat(asksAt(11_000)).isFalse();
        pace.polled(7500, () -> 500, 12_000);
        assertThat(asksAt(12_000)).isTrue();
    }

    @Test
    void anotherApplicationsThreadIsLeftAlone() {
        assertThat(asksAt(10_000)).isFalse();
        assertThat(task.scheduledPunctuators()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "num.stream.threads, 2, true, 1000",
        "transaction.timeout.ms, 60000, true, 1000",
        "commit.interval.ms, 250, false, 250",
        "producer.transaction.timeout.ms, 900, false, 100",
        "processing.guarantee, at_least_once, false, 30000"
    })
    void theUsersOwnSettingsFixTheInterval(String key, String value, boolean adapts, long interval) {
        Properties settings = StreamsSettings.of(
                Map.of("bootstrap.servers", "127.0.0.1:9", key, value),
                Configuration.parse("test.yaml", "{}", Map.of()).capacity(),
                Path.of("state"),
                "instance");

        assertThat(settings.containsKey(CommitPace.ADAPTS)).isEqualTo(adapts);
        assertThat(new StreamsConfig(settings).getLong(StreamsConfig.COMMIT_INTERVAL_MS_CONFIG))
                .isEqualTo(interval);
    }
}
