package dev.undercurrent.serdes.internal.config;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.undercurrent.filters.Progress;
import dev.undercurrent.serdes.internal.text.InputException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class ConfigurationTest {
    private static final String VALID = """
            kafka: {bootstrap.servers: "${BROKERS}"}
            seed: ${SEED:-7}
            series:
              - match: "fx.*"
                model: &volatility
                  type: stochastic-volatility
                  mu: -9.54
                  phi: 0.98
                  sigma: 1.7e-1
              - match: 007
                model: {<<: *volatility, rho: -0.4}
            """;

    private static Rules rules(String yaml) {
        return Configuration.parse("pipeline.yaml", yaml, Map.of()).rules(Progress.SILENT);
    }

    @Test
    void theFirstMatchingRuleAppliesWithAliasesAndVariablesFilledIn() {
        Rules rules = rules(VALID);
        assertThat(rules.find("fx.EURUSD")).contains(rules.all().get(0));
        assertThat(rules.find("7")).isEmpty();
        assertThat(rules.find("007").orElseThrow().settings().toString()).contains("seed=7", "sigma=0.17", "rho=-0.4");
    }

    static Stream<Arguments> mistakes() {
        return Stream.of(
                Arguments.of(
                        VALID.replace("0.98", "1.2"),
                        "pipeline.yaml:8: series[0].model.phi is 1.2, but must lie between -1 and 1"),
                Arguments.of(VALID.replace("0.98", "0,98"), "pipeline.yaml:8: series[0].model.phi is \"0,98\""),
                Arguments.of(VALID.replace(" 0.98", ""), "pipeline.yaml:8: series[0].model.phi is empty"),
                Arguments.of(VALID.replace("      mu: -9.54\n", ""), "pipeline.yaml:5: series[0].model.mu is missing"),
                Arguments.of(
                        VALID.replace("seed:", "sead:"),
                        "pipeline.yaml:2: sead is not a setting here. The settings are: kafka, input"),
                Arguments.of(VALID + "seed: 1\n", "pipeline.yaml:12: seed is given twice"),
                Arguments.of(VALID.replace(":-7", ""), "pipeline.yaml:2: seed uses ${SEED}, which is not set"),
                Arguments.of(
                        VALID.replace("\"fx.*\"", "*"),
                        "pipeline.yaml:4: this is not valid YAML: a value that starts with *"),
                Arguments.of(VALID.replace("      phi", "\tphi"), "pipeline.yaml:8: this is not valid YAML: a tab"),
                Arguments.of(
                        VALID + "topics: {output: observations}\n",
                        "topics.output is \"observations\", but must differ"),
                Arguments.of(
                        VALID + "input: {timeFormat: YYYY-MM-DD}\n",
                        "input.timeFormat is \"YYYY-MM-DD\", but must be a pattern"),
                Arguments.of(VALID + "limits: {cache: lots}\n", "limits.cache is \"lots\""),
                Arguments.of("seed: 1", "series is missing"),
                Arguments.of("", "the file is empty"),
                Arguments.of("a: &a [*a]", "aliases expand"),
                Arguments.of(
                        "a0: &a0 [x, x]\n"
                                + IntStream.range(1, 25)
                                        .mapToObj(i -> "a%d: &a%d [*a%d, *a%d]\n".formatted(i, i, i - 1, i - 1))
                                        .collect(Collectors.joining()),
                        "aliases expand"));
    }

    @ParameterizedTest(name = "{1}")
    @MethodSource("mistakes")
    void aMistakeIsReportedWithItsFileLineAndKey(String yaml, String message) {
        assertThatThrownBy(() -> rules(yaml)).isInstanceOf(InputException.class).hasMessageContaining(message);
    }

    @Test
    void aFileSavedByWindowsOrCopiedFromAPageReadsTheSame(@TempDir Path folder) throws IOException {
        for (byte[] bytes : List.of(
                ("\uFEFF" + VALID.replace("\n", "\r\n")).getBytes(StandardCharsets.UTF_16LE),
                ("\uFEFF" + VALID).getBytes(UTF_8),
                ("# caf\u00e9\n" + VALID).getBytes(StandardCharsets.ISO_8859_1),
                ("```yaml\n" + VALID.replace("phi: ", "phi:\u00a0") + "```\n").getBytes(UTF_8))) {
            Configuration configuration = Configuration.read(Files.write(folder.resolve("p.yaml"), bytes));
            assertThat(configuration.rules(Progress.SILENT).all().get(1).settings())
                    .isEqualTo(rules(VALID).all().get(1).settings());
        }
    }

    @Test
    void writtenSettingsReadBackAsTheSame() {
        Map<String, Object> settings = rules(VALID).all().get(1).settings();
        assertThat(rules("series:\n" + YamlWriter.item(settings)).all().get(0).settings())
                .isEqualTo(settings);
    }

    @Test
    void kafkaVariablesAreNeededOnlyWhenKafkaIs() {
        ClientSettings kafka = Configuration.parse("p.yaml", VALID, Map.of()).kafka();
        assertThat(kafka.resolve("here:1")).containsEntry("bootstrap.servers", "here:1");
        assertThatThrownBy(() -> kafka.resolve(null))
                .hasMessageContaining("p.yaml:1: kafka.bootstrap.servers uses ${BROKERS}");
    }

    @Test
    void secretsAreNeitherShownNorQuoted() {
        String yaml =
                "kafka:\n  ssl.key.password: hunter2\n  sasl.jaas.config: Module required password=\"open sesame\";\n  sasl.mechanism: PLAIN\n";
        Configuration configuration = Configuration.parse("p.yaml", yaml, Map.of());
        assertThat(configuration.effective().toString()).contains("PLAIN").doesNotContain("hunter2", "sesame");
        assertThat(ClientSettings.secrets(configuration.kafka().resolve(null)))
                .contains("hunter2", "open sesame", "sesame");
        assertThatThrownBy(() -> rules(yaml.replace("hunter2", "*hunter2")))
                .message()
                .doesNotContain("hunter2");
        assertThatThrownBy(() -> rules(yaml.replace("hunter2", "\"hunter2")))
                .message()
                .doesNotContain("hunter2");
    }
}
