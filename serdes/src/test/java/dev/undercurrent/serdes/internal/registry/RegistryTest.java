package dev.undercurrent.serdes.internal.registry;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.undercurrent.serdes.internal.config.Configuration;
import dev.undercurrent.serdes.internal.text.RejectedException;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.Base64;
import java.util.Map;
import java.util.stream.IntStream;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RegistryTest {
    private static final String TEXT = "\"double\"";

    private static String whyAway(Registry client, int id) {
        while (client.whyAway().isEmpty()) {
            assertThat(client.ready(id)).isFalse();
        }
        return client.whyAway().get();
    }

    @ParameterizedTest
    @ValueSource(ints = {503, 401, 404, 302})
    @Timeout(60)
    void anAnswerThatSaysNothingOfTheSchemaIsWaitedOut(int status) throws RejectedException {
        try (StandInRegistry server = new StandInRegistry()) {
            server.add(7, "AVRO", TEXT);
            server.status = status;
            Registry client = server.client("");
            assertThat(whyAway(client, 7)).contains("waiting for the schema registry", "HTTP " + status);
            assertThat(IntStream.range(5000, 6000).noneMatch(client::ready)).isTrue();
            server.status = 200;
            assertThat(client.schema(7).text()).isEqualTo(TEXT);
        }
    }

    @Test
    @Timeout(60)
    void unknownIdsAreRejectedWithoutFloodingTheRegistryAndANewSchemaIsStillFound() throws RejectedException {
        try (StandInRegistry server = new StandInRegistry()) {
            server.add(4000, "AVRO", TEXT);
            server.add(4001, "AVRO", TEXT);
            Registry client = server.client("");
            client.schema(4000);
            int refused = 0;
            for (int id = 10_000; id < 30_000; id++) {
                try {
                    client.schema(id);
                } catch (RejectedException e) {
                    refused += e.getMessage().contains("schema id " + id) ? 1 : 0;
                }
            }
            assertThat(refused).isEqualTo(20_000);
            assertThat(client.schema(4001).text()).isEqualTo(TEXT);
            assertThat(server.requests.get()).isLessThan(200);
        }
    }

    @Test
    @Timeout(60)
    void credentialsAndATrustStoreOpenARegistryBehindTls(@TempDir Path folder) throws Exception {
        Path store = folder.resolve("store.p12");
        assertThat(new ProcessBuilder(
                                Path.of(System.getProperty("java.home"), "bin", "keytool")
                                        .toString(),
                                "-genkeypair",
                                "-keyalg",
                                "EC",
                                "-dname",
                                "CN=localhost",
                                "-storepass",
                                "secret",
                                "-keystore",
                                store.toString())
                        .start()
                        .waitFor())
                .isZero();
        KeyManagerFactory keys = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
        keys.init(KeyStore.getInstance(store.toFile(), "secret".toCharArray()), "secret".toCharArray());
        SSLContext tls = SSLContext.getInstance("TLS");
        tls.init(keys.getKeyManagers(), null, null);
        try (StandInRegistry server = new StandInRegistry(tls)) {
            server.add(1, "AVRO", TEXT);
            server.authorization = "Basic " + Base64.getEncoder().encodeToString("me:p:w".getBytes(UTF_8));
            String trust = "ssl.truststore.location: '" + store
                    + "', ssl.truststore.password: secret, ssl.truststore.type: PKCS12, ";
            assertThat(whyAway(server.client(""), 1)).contains("TLS fails");
            assertThat(whyAway(server.client(trust), 1)).contains("refuses the credentials");
            assertThat(server.client(trust + "username: me, password: 'p:w'")
                            .schema(1)
                            .text())
                    .isEqualTo(TEXT);
        }
    }

    @Test
    void secretsAreNeverShown() {
        Configuration configuration = Configuration.parse(
                "t",
                "input: {format: avro, registry: {url: 'http://me:hunter2@localhost:1', token: hunter3}}",
                Map.of());
        assertThat(configuration.effective() + " " + configuration.writtenOutsideRules(notice -> {}))
                .contains("localhost:1")
                .doesNotContain("hunter");
    }
}
