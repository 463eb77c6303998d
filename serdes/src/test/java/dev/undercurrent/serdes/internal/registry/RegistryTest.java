package dev.undercurrent.serdes.internal.registry;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.undercurrent.serdes.internal.config.Configuration;
import dev.undercurrent.serdes.internal.text.RejectedException;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.Base64;
import java.util.Map;
import java.util.Set;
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

    private static SchemaId id(int number) {
        return new SchemaId(SchemaId.Kind.ID, number, "topic-value");
    }

    private static String whyAway(Registry client, int id) {
        while (client.whyAway().isEmpty()) {
            assertThat(client.ready(id(id))).isFalse();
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
            assertThat(IntStream.range(5000, 6000).noneMatch(other -> client.ready(id(other))))
                    .isTrue();
            server.status = 200;
            assertThat(client.schema(id(7)).text()).isEqualTo(TEXT);
        }
    }

    @Test
    @Timeout(60)
    void unknownIdsAreRejectedWithoutFloodingTheRegistryAndANewSchemaIsStillFound() throws RejectedException {
        try (StandInRegistry server = new StandInRegistry()) {
            server.add(4000, "AVRO", TEXT);
            server.add(4001, "AVRO", TEXT);
            Registry client = server.client("patience: 1s");
            client.schema(id(4000));
            int refused = 0;
            for (int id = 10_000; id < 30_000; id++) {
                try {
                    client.schema(id(id));
                } catch (RejectedException e) {
                    refused += e.getMessage().contains("schema id " + id) ? 1 : 0;
                }
            }
            assertThat(refused).isEqualTo(20_000);
            assertThat(client.schema(id(4001)).text()).isEqualTo(TEXT);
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
                            .schema(id(1))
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

    @Test
    @Timeout(60)
    void anIdIsLookedUpInTheContextOfItsSubjectAndSoAreItsReferences() throws RejectedException {
        try (StandInRegistry server = new StandInRegistry()) {
            server.add(1, "AVRO", "default");
            server.add(2, "AVRO", "default's part");
            server.addTo(":.site:", "topic-value", 1, "AVRO", "ours", 2);
            server.addTo(":.site:", "s/2", 2, "AVRO", "our part");
            server.addTo(":.other:", "by.record.Name", 1, "AVRO", "other");
            Registry client = server.client("");
            assertThat(client.schema(id(1)).withReferences())
                    .extracting(RegisteredSchema::text)
                    .containsExactly("our part", "ours");
            assertThat(client.schema(new SchemaId(SchemaId.Kind.ID, 1, "second-value"))
                            .text())
                    .isEqualTo("default");
            assertThat(server.client("context: other").schema(id(1)).text()).isEqualTo("other");
        }
    }

    @Test
    @Timeout(60)
    void aSchemaThatAFollowerDoesNotHaveYetIsWaitedForAndOneThatNeverComesIsRejected() throws RejectedException {
        try (StandInRegistry server = new StandInRegistry()) {
            Registry client = server.client("");
            while (server.requests.get() < 2) {
                assertThat(client.ready(id(5000))).isFalse();
            }
            server.add(5000, "AVRO", TEXT);
            assertThat(client.schema(id(5000)).text()).isEqualTo(TEXT);
            assertThatThrownBy(() -> server.client("patience: 1s").schema(id(7)))
                    .hasMessageContaining("the schema id 7 is unknown");
        }
    }

    @Test
    @Timeout(60)
    void aSchemaThatAnAccessRuleHidesIsWaitedForWithoutLimit() throws RejectedException {
        try (StandInRegistry server = new StandInRegistry()) {
            server.addTo("", "topic-value", 1, "AVRO", TEXT);
            server.addTo("", "topic-value", 2, "AVRO", TEXT);
            server.hidden = Set.of("topic-value");
            Registry client = server.client("username: me, patience: 0");
            assertThat(whyAway(client, 1)).contains("access rule", "topic-value");
            assertThatThrownBy(() -> server.client("username: me, patience: 0, hidden: reject")
                            .schema(id(1)))
                    .hasMessageContaining("is unknown");
            server.hidden = Set.of();
            assertThat(client.schema(id(1)).text()).isEqualTo(TEXT);
            assertThatThrownBy(() -> client.schema(id(3))).hasMessageContaining("is unknown");
            server.hidden = Set.of("topic-value");
            assertThat(whyAway(client, 2)).contains("access rule");
        }
    }

    @Test
    @Timeout(60)
    void aReferenceThatIsNotShownIsWaitedFor() throws RejectedException {
        try (StandInRegistry server = new StandInRegistry()) {
            server.add(2, "AVRO", TEXT, 1);
            Registry client = server.client("");
            assertThat(whyAway(client, 2)).contains("version 1 of the subject s/1");
            server.add(1, "AVRO", TEXT);
            assertThat(client.schema(id(2)).references()).hasSize(1);
        }
    }

    @Test
    @Timeout(60)
    void tokensAreFetchedKeptAndRenewedAndGoWithTheHeadersOfTheCloud() throws RejectedException {
        try (StandInRegistry server = new StandInRegistry()) {
            IntStream.rangeClosed(1, 5).forEach(number -> server.add(number, "AVRO", TEXT));
            String oauth = "bearer.auth: {issuer.endpoint.url: '" + server.url()
                    + "/token', client.id: us, scope: read all, logical.cluster: lsrc-1, identity.pool.id: pool-2, client.secret: ";
            server.authorization = "Bearer none yet";
            assertThat(whyAway(server.client(oauth + "wrong}"), 1))
                    .contains("token endpoint", "invalid_client")
                    .doesNotContain("wrong");
            Registry client = server.client(oauth + "sesame}");
            client.schema(id(1));
            client.schema(id(2));
            assertThat(server.tokenRequests).containsExactly("grant_type=client_credentials&scope=read%20all");
            assertThat(server.lastHeaders.getFirst("target-sr-cluster")).isEqualTo("lsrc-1");
            assertThat(server.lastHeaders.getFirst("Confluent-Identity-Pool-Id"))
                    .isEqualTo("pool-2");

            server.authorization = "Bearer revoked";
            server.tokenSeconds = 0;
            client.schema(id(3));
            assertThat(server.tokenRequests).hasSize(2);
            client.schema(id(4));
            assertThat(server.tokenRequests).hasSize(3);
        }
    }
}
