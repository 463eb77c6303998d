package dev.undercurrent.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.NewPartitions;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** What a service finds when it starts. */
@Tag("slow")
class StartUpTest extends OnOneBroker {
    @Test
    void partitionsAreAddedAndARepartitionKeepsEachSeriesWhole()
            throws IOException, InterruptedException, ExecutionException {
        String rules = "series: [{model: kitagawa, filter: {particles: 100}}]";
        IntFunction<String> rows = step -> IntStream.range(0, 20)
                .mapToObj(series -> "s" + series + "," + step + "," + series % 5 + "\n")
                .collect(Collectors.joining());
        String header = "series,time,value\n";
        try (Deployment deployment = deploy("grown", rules)) {
            Child before = deployment.launch("a").awaitOutput("is running");
            Commands.pipe(header + rows.apply(1), "send", "-c", deployment.config(), "-");
            deployment.awaitCount(20);
            assertThat(before.stop()).isZero();

            admin.createPartitions(Map.of("grown-in", NewPartitions.increaseTo(7)))
                    .all()
                    .get();
            Child refusing = deployment.launch("a");
            assertThat(refusing.awaitExit()).isEqualTo(2);
            assertThat(refusing.output()).contains("set topics.repartition to 4");

            deployment.configure(rules, "repartition: 4", "");
            Child repartitioning = deployment.launch("a");
            Commands.pipe(header + rows.apply(2), "send", "-c", deployment.config(), "-");
            assertThat(deployment.finish(40).values().stream().flatMap(List::stream))
                    .containsExactlyInAnyOrderElementsOf(Commands.pipe(
                                    header + rows.apply(1) + rows.apply(2), "filter", "-c", deployment.config(), "-")
                            .lines());

            assertThat(repartitioning.stop()).isZero();
            deployment.configure(rules, "", "");
            Child without = deployment.launch("a");
            assertThat(without.awaitExit()).isEqualTo(2);
            assertThat(without.output()).contains("ticks may still wait in");
        }
    }

    @Test
    void aServiceWaitsForItsBrokerWhoseDataSurvivesARestart() throws IOException {
        int port = TestPorts.next();
        int httpPort = TestPorts.next();
        Path config = Files.writeString(
                folder.resolve("waiting.yaml"),
                "kafka: {bootstrap.servers: '127.0.0.1:" + port + "'}\nseries: [{model: kitagawa}]");
        Supplier<Child> own = () -> new Child(
                        folder, Child.quickStart(), "broker", "--port", port, "--data-dir", folder.resolve("own"))
                .awaitOutput("is running");
        try (Child first = own.get()) {
            assertThat(Commands.pipe("value\n1\n2\n", "send", "-c", config, "-").code())
                    .isZero();
            assertThat(first.stop()).isZero();
        }
        try (Child service = new Child(
                folder,
                Child.quickStart(),
                "run",
                "-c",
                config,
                "--data-dir",
                folder.resolve("waiting"),
                "--http-port",
                httpPort)) {
            String url = "http://127.0.0.1:" + httpPort;
            service.awaitOutput("No Kafka broker answers at 127.0.0.1:" + port);
            assertThat(Http.get(url + "/ready").statusCode()).isEqualTo(503);
            try (Child second = own.get()) {
                await().atMost(Child.PATIENCE).until(() -> Http.metric(url, "undercurrent_ticks_total") == 2);
                assertThat(service.stop()).isZero();
                assertThat(second.stop()).isZero();
            }
        }
    }
}
