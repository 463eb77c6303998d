package dev.undercurrent.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What the commands say about estimates that are in doubt, and about settings that have no effect. */
class NoticesTest {
    @TempDir
    Path folder;

    private Path config(String yaml) throws IOException {
        return Files.writeString(folder.resolve("pipeline.yaml"), yaml);
    }

    @ParameterizedTest
    @ValueSource(strings = {"filter", "smooth"})
    void theLastLineCountsLostTicksOutliersAndResetsBySeries(String command) throws IOException {
        Path config = config("""
series:
  - {match: gated, model: {type: local-level, processSd: 0.01, noiseSd: 1}, filter: kalman, outliers: {resetAfter: 2}}
  - {model: {type: local-level, processSd: 0.01, noiseSd: 1}, filter: kalman}""");
        String rows = IntStream.range(0, 60)
                .mapToObj(t -> "calm,1\ngated,%1$d\nopen,%1$d\n".formatted(t == 0 ? 5000 : 1))
                .collect(Collectors.joining());

        assertThat(Commands.pipe("series,value\n" + rows, command, "-c", config, "-")
                        .err()
                        .lines())
                .singleElement()
                .asString()
                .containsPattern(
                        "^stdin: \"open\" had 2[01] lost ticks, 0 outliers, 1 reset; \"gated\" had 0 lost ticks, 2 outliers, 1 reset\\.")
                .doesNotContain("calm");
        assertThat(Commands.pipe("value\n1\n2\n", command, "-c", config, "-").err())
                .isEmpty();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"time: timestmap", "sequence: timestmap", "value: [a, timestmap]", "time: [timestamp, timestmap]"
            })
    void aConfiguredFieldThatNoRecordHasIsNamedOnce(String input) throws IOException {
        String records = "{\"timestamp\": \"2024-01-01\", \"value\": 1, \"a\": 1}\n".repeat(3);

        assertThat(Commands.pipe(records, "filter", "-c", config("input: {" + input + "}"), "-")
                        .err())
                .containsOnlyOnce("is \"timestmap\", but no record has that field");
    }

    @Test
    void aFieldThatOnlySomeRecordsHaveIsNotReported() throws IOException {
        assertThat(Commands.pipe(
                                "{\"value\": 1}\n{\"value\": 2, \"t\": 5}\n",
                                "filter",
                                "-c",
                                config("input: {time: t}"),
                                "-")
                        .err())
                .isEmpty();
    }

    @Test
    void anIntervalWithNoTimesIsReported() throws IOException {
        assertThat(Commands.pipe(
                                "value\n1\n2\n",
                                "filter",
                                "-c",
                                config("series: [{model: auto-level, interval: 1m}]"),
                                "-")
                        .err())
                .contains("no row has a time");
    }

    @Test
    void checkNamesUnusedInputsAndUnknownKafkaKeysByLine() throws IOException {
        Commands.Result result = Commands.run("check", "-c", config("""
input: {inputs: [load]}
kafka:
  bootstrap.server: "broker:9092"
  consumer.max.poll.records: 10
  producer.max.poll.records: 10
  topic.retention.ms: 1000
  sasl.mechanism: PLAIN
"""));

        assertThat(result.code()).isZero();
        assertThat(result.err().lines())
                .satisfiesExactly(
                        line -> assertThat(line).contains("pipeline.yaml:1: input.inputs", "no effect"),
                        line -> assertThat(line)
                                .contains("pipeline.yaml:3: kafka.bootstrap.server ", "a slip for bootstrap.servers?"),
                        line -> assertThat(line).contains("pipeline.yaml:5: kafka.producer.max.poll.records"),
                        line -> assertThat(line).endsWith("is valid"));
    }
}
