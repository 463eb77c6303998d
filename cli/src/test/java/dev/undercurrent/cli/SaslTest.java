package dev.undercurrent.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.undercurrent.service.internal.cluster.EmbeddedBroker;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A broker that demands a password. */
@Tag("slow")
class SaslTest {
    private static final String MODULE =
            "org.apache.kafka.common.security.plain.PlainLoginModule required username=\"quant\" password=";

    @TempDir
    Path folder;

    private Path config(EmbeddedBroker broker, String password) throws IOException {
        return Files.writeString(
                Files.createTempFile(folder, "sasl", ".yaml"), """
                kafka: {bootstrap.servers: '%s', security.protocol: SASL_PLAINTEXT, sasl.mechanism: PLAIN, sasl.jaas.config: '%s%s;'}
                series: [{model: kitagawa}]
                """.formatted(broker.address(), MODULE, password));
    }

    private Child run(Path config, String... more) {
        return new Child(
                folder,
                Child.quickStart(),
                Stream.concat(
                                Stream.of(
                                        "run", "-c", config, "--data-dir", folder.resolve("service"), "--http-port", 0),
                                Stream.of(more))
                        .toArray());
    }

    @Test
    void theRightPasswordConnectsAWrongOneIsToldAndNeitherIsEverPrinted() throws IOException {
        try (EmbeddedBroker broker = new EmbeddedBroker(
                folder,
                TestPorts.next(),
                "--port",
                Map.of(
                        "listener.security.protocol.map", "CLIENTS:SASL_PLAINTEXT,CONTROLLER:PLAINTEXT",
                        "sasl.enabled.mechanisms", "PLAIN",
                        "sasl.mechanism.inter.broker.protocol", "PLAIN",
                        "listener.name.clients.plain.sasl.jaas.config",
                                MODULE + "\"sesame42\" user_quant=\"sesame42\";"))) {
            Path right = config(broker, "\"sesame42\"");
            try (Child service = run(right, "--verbose")) {
                String url = Http.url(service);
                assertThat(Commands.pipe("value\n1\n2\n", "send", "-c", right, "-")
                                .code())
                        .isZero();
                await().atMost(Child.PATIENCE).until(() -> Http.metric(url, "undercurrent_ticks_total") == 2);
                assertThat(service.stop()).isZero();
                assertThat(service.output()).contains("sasl.jaas.config").doesNotContain("sesame42");
            }
            try (Child wrong = run(config(broker, "\"guess77\""))) {
                assertThat(wrong.awaitExit()).isEqualTo(1);
                assertThat(wrong.output())
                        .contains("refused us: Authentication failed")
                        .doesNotContain("guess77", "\tat ");
            }
            try (Child unquoted = run(config(broker, "open sesame42"))) {
                assertThat(unquoted.awaitExit()).isEqualTo(2);
                assertThat(unquoted.output())
                        .contains("kafka settings are wrong")
                        .doesNotContain("sesame42");
            }
        }
    }
}
