package dev.undercurrent.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.undercurrent.service.internal.cluster.Cluster;
import dev.undercurrent.service.internal.cluster.EmbeddedBroker;
import dev.undercurrent.service.internal.process.Ports;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.acl.AccessControlEntry;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.acl.AclPermissionType;
import org.apache.kafka.common.errors.PolicyViolationException;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.common.resource.ResourceType;
import org.apache.kafka.common.utils.Utils;
import org.apache.kafka.server.policy.CreateTopicPolicy;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A cluster with ACLs and a policy on topics, as managed ones have. */
@Tag("slow")
class ManagedClusterTest {
    private static final String LOGIN = "org.apache.kafka.common.security.plain.PlainLoginModule required ";

    /** Forbids {@code segment.bytes}, as MSK Serverless does. */
    public static final class Policy implements CreateTopicPolicy {
        @Override
        public void validate(RequestMetadata request) {
            if (request.configs().containsKey("segment.bytes")
                    && !request.topic().startsWith("__")) {
                throw new PolicyViolationException("segment.bytes cannot be set here");
            }
        }

        @Override
        public void configure(Map<String, ?> settings) {}

        @Override
        public void close() {}
    }

    @TempDir
    static Path folder;

    private static final int SASL_PORT = TestPorts.next();
    private static EmbeddedBroker broker;
    private static Admin admin;

    @BeforeAll
    static void startBroker() throws IOException {
        int port = TestPorts.next();
        String controller = Ports.LOOPBACK + ":" + TestPorts.next();
        broker = new EmbeddedBroker(
                folder,
                port,
                "the port",
                Map.of(
                        "listeners",
                        "CLIENTS://127.0.0.1:" + port + ",USERS://127.0.0.1:" + SASL_PORT + ",CONTROLLER://"
                                + controller,
                        "controller.quorum.voters",
                        "1@" + controller,
                        "listener.security.protocol.map",
                        "CLIENTS:PLAINTEXT,USERS:SASL_PLAINTEXT,CONTROLLER:PLAINTEXT",
                        "sasl.enabled.mechanisms",
                        "PLAIN",
                        "listener.name.users.plain.sasl.jaas.config",
                        LOGIN + "user_service=\"sesame42\";",
                        "authorizer.class.name",
                        "org.apache.kafka.metadata.authorizer.StandardAuthorizer",
                        "super.users",
                        "User:ANONYMOUS",
                        "create.topic.policy.class.name",
                        Policy.class.getName()));
        admin = Admin.create(Map.of("bootstrap.servers", broker.address()));
    }

    @AfterAll
    static void stopBroker() throws IOException {
        admin.close();
        broker.close();
    }

    /** Grants what the manual's table lists, and nothing else. */
    private static void grantAsDocumented(String name, boolean repartitions) throws IOException {
        List<AclBinding> bindings = new ArrayList<>();
        Matcher row = Pattern.compile(
                        "(?m)^\\| (topic|group|transactional id) \\| `(.*?)`(, as a prefix)? \\| (.*?) \\|")
                .matcher(Files.readString(Path.of("../docs/clusters.md")));
        while (row.find()) {
            String resource = row.group(2)
                    .replace("APPLICATION_ID", name)
                    .replace("INPUT", name + "-in")
                    .replace("OUTPUT", name + "-out")
                    .replace("REJECTED", name + "-bad");
            if (repartitions || !resource.endsWith("repartition")) {
                ResourcePattern pattern = new ResourcePattern(
                        ResourceType.fromString(row.group(1).replace(' ', '_')),
                        resource,
                        row.group(3) == null ? PatternType.LITERAL : PatternType.PREFIXED);
                for (String operation : row.group(4).split(", ", -1)) {
                    bindings.add(new AclBinding(
                            pattern,
                            new AccessControlEntry(
                                    "User:service", "*", AclOperation.fromString(operation), AclPermissionType.ALLOW)));
                }
            }
        }
        OnOneBroker.done(admin.createAcls(bindings).all());
    }

    private static Child launchAsService(Deployment deployment, String topics) throws IOException {
        deployment.configure(
                OnOneBroker.LEVEL,
                topics,
                "security.protocol: SASL_PLAINTEXT, sasl.mechanism: PLAIN, sasl.jaas.config: '" + LOGIN
                        + "username=\"service\" password=\"sesame42\";'");
        Files.writeString(
                deployment.config(),
                Files.readString(deployment.config()).replace(broker.address(), "127.0.0.1:" + SASL_PORT));
        return deployment.launch("a");
    }

    private static void send(String name) throws IOException {
        Path config = Files.writeString(folder.resolve("send.yaml"), "topics: {input: " + name + "-in}");
        assertThat(Commands.pipe("value\n1\n2\n", "send", "-c", config, "--bootstrap-servers", broker.address(), "-")
                        .code())
                .isZero();
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 4})
    void theDocumentedRightsAreEnoughAndAMissingTopicIsNamed(int repartition) throws IOException {
        String name = "granted" + repartition;
        grantAsDocumented(name, repartition > 0);
        try (Deployment deployment = new Deployment(folder, broker.address(), name, name + "-in", "");
                Cluster operator = new Cluster(Map.of("bootstrap.servers", broker.address()))) {
            operator.ensureTopics(4, name + "-in", name + "-out", name + "-bad");
            Child early = launchAsService(deployment, "repartition: " + repartition);
            assertThat(early.awaitExit()).isEqualTo(1);
            assertThat(early.output()).contains("the right to create the absent topic " + name + "-series-changelog");

            operator.ensureTopics(4, name + "-series-changelog", name + "-by-series-repartition");
            Child first = launchAsService(deployment, "repartition: " + repartition);
            send(name);
            deployment.awaitCount(2);
            String url = Http.url(first);
            await().atMost(Child.PATIENCE)
                    .until(() -> Http.get(url + "/series/stdin").statusCode() == 200);
            first.close();
            Utils.delete(deployment.dataDirectory("a").resolve("state").toFile());
            Child second = deployment.launch("a");
            send(name);
            assertThat(OnOneBroker.column(deployment.finish(4).get("stdin"), "step"))
                    .containsExactly("0", "1", "2", "3");
            assertThat(first.output() + second.output()).doesNotContain("WARN", "ERROR");
        }
    }

    @Test
    void ourSegmentSizeGivesWayToThePolicyAndTheUsersDoesNot() throws IOException {
        try (Deployment deployment = new Deployment(folder, broker.address(), "policed", "policed-in", "")) {
            deployment.configure(OnOneBroker.LEVEL, "repartition: 4", "topic.segment.bytes: 33554432");
            Child refused = deployment.launch("a");
            assertThat(refused.awaitExit()).isEqualTo(1);
            assertThat(refused.output())
                    .contains(
                            "policed-series-changelog is absent and cannot be created: segment.bytes cannot be set here");

            deployment.configure(OnOneBroker.LEVEL, "repartition: 4", "");
            assertThat(deployment.launch("a").awaitOutput("is running").output())
                    .contains("with fewer settings");
            send("policed");
            deployment.finish(2);
        }
        try (Deployment deployment = new Deployment(folder, broker.address(), "unset", "unset-in", "")) {
            deployment.configure(OnOneBroker.LEVEL, "", "topic.segment.bytes: ''");
            assertThat(deployment.launch("a").awaitOutput("is running").output())
                    .doesNotContain("with fewer settings");
        }
    }
}
