package dev.undercurrent.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.sun.net.httpserver.HttpServer;
import dev.undercurrent.serdes.internal.text.Json;
import dev.undercurrent.service.internal.cluster.EmbeddedBroker;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import javax.security.auth.callback.Callback;
import org.apache.kafka.common.security.oauthbearer.OAuthBearerValidatorCallback;
import org.apache.kafka.common.security.oauthbearer.internals.unsecured.OAuthBearerUnsecuredJws;
import org.apache.kafka.common.security.oauthbearer.internals.unsecured.OAuthBearerUnsecuredValidatorCallbackHandler;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The ways to connect to a broker: with a password, with OAuth, and under each group protocol. */
@Tag("slow")
public class SaslTest {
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

    /** With this, the broker reads a token's claims and checks no signature, so the endpoint needs no key. */
    public static final class ClaimsOnly extends OAuthBearerUnsecuredValidatorCallbackHandler {
        @Override
        public void handle(Callback[] callbacks) {
            for (Callback callback : callbacks) {
                if (callback instanceof OAuthBearerValidatorCallback asked) {
                    asked.token(
                            new OAuthBearerUnsecuredJws(asked.tokenValue().replace("signature", ""), "sub", "scope"));
                }
            }
        }
    }

    @Test
    void oauthTokensComeFromAnEndpointAndARegistryMayHaveAnUnderscoreInItsName() throws IOException {
        AtomicInteger tokens = new AtomicInteger();
        AtomicInteger schemas = new AtomicInteger();
        HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        Base64.Encoder base64 = Base64.getUrlEncoder().withoutPadding();
        long now = Instant.now().getEpochSecond();
        String token = Stream.of(
                        "{\"alg\":\"none\"}",
                        "{\"sub\":\"quant\",\"scope\":\"all\",\"iat\":" + now + ",\"exp\":" + (now + 3600) + "}")
                .map(part -> base64.encodeToString(part.getBytes(UTF_8)) + ".")
                .collect(joining("", "", "signature"));
        server.createContext("/", exchange -> {
            boolean login = exchange.getRequestURI().getPath().equals("/token");
            (login ? tokens : schemas).incrementAndGet();
            byte[] answer = Json.bytes(login ? Map.of("access_token", token) : Map.of("id", 1));
            exchange.sendResponseHeaders(200, answer.length);
            exchange.getResponseBody().write(answer);
            exchange.close();
        });
        server.start();
        int port = server.getAddress().getPort();
        String module = "org.apache.kafka.common.security.oauthbearer.OAuthBearerLoginModule required";
        try (EmbeddedBroker broker = new EmbeddedBroker(
                folder,
                TestPorts.next(),
                "--port",
                Map.of(
                        "listener.security.protocol.map",
                        "CLIENTS:SASL_PLAINTEXT,CONTROLLER:PLAINTEXT",
                        "sasl.enabled.mechanisms",
                        "OAUTHBEARER",
                        "sasl.mechanism.inter.broker.protocol",
                        "OAUTHBEARER",
                        "listener.name.clients.oauthbearer.sasl.server.callback.handler.class",
                        ClaimsOnly.class.getName(),
                        "listener.name.clients.oauthbearer.sasl.jaas.config",
                        module + " unsecuredLoginStringClaim_sub=\"broker\";"))) {
            Path config = Files.writeString(
                    folder.resolve("oauth.yaml"), """
        kafka:
          bootstrap.servers: '%s'
          security.protocol: SASL_PLAINTEXT
          sasl.mechanism: OAUTHBEARER
          sasl.jaas.config: '%s;'
          sasl.login.callback.handler.class: org.apache.kafka.common.security.oauthbearer.OAuthBearerLoginCallbackHandler
          sasl.oauthbearer.token.endpoint.url: http://127.0.0.1:%d/token
          sasl.oauthbearer.client.credentials.client.id: quant
          sasl.oauthbearer.client.credentials.client.secret: sesame42
        output: {format: avro, timeUnit: millis, registry: "http://schema_registry:%d"}
        """.formatted(broker.address(), module, port, port));
            Path hosts = Files.writeString(folder.resolve("hosts"), "127.0.0.1 localhost schema_registry\n");
            try (Child service = new Child(
                    folder,
                    Child.quickStart("-Djdk.net.hosts.file=" + hosts),
                    "run",
                    "-c",
                    config,
                    "--data-dir",
                    folder.resolve("service"),
                    "--http-port",
                    0)) {
                assertThat(service.awaitOutput("is running").stop()).isZero();
                assertThat(service.output()).doesNotContain("sesame42", token);
                assertThat(List.of(tokens.get(), schemas.get())).allMatch(count -> count > 0);
            }
        } finally {
            server.stop(0);
        }
    }

    @Test
    void underTheStreamsProtocolTheServiceSaysWhatItLosesAndStillFilters() throws IOException {
        try (EmbeddedBroker broker = new EmbeddedBroker(folder, TestPorts.next(), "--port", Map.of())) {
            Path config = Files.writeString(
                    folder.resolve("streams.yaml"),
                    "kafka: {bootstrap.servers: '" + broker.address() + "', group.protocol: streams}");
            try (Child service = run(config)) {
                String url = Http.url(service.awaitOutput("bypasses"));
                assertThat(Commands.pipe("value\n1\n2\n", "send", "-c", config, "-")
                                .code())
                        .isZero();
                await().atMost(Child.PATIENCE).until(() -> Http.metric(url, "undercurrent_ticks_total") == 2);
                assertThat(service.stop()).isZero();
                assertThat(service.output()).doesNotContain("\tat ");
            }
        }
    }
}
