package dev.undercurrent.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.ConsumerGroupDescription;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What an operator does to a running service, and what its transactions can hold. */
@Tag("slow")
class OperationsTest extends OnOneBroker {
    private static final int FORECAST_TICKS = 60;
    private static final String MANY_SERIES = "many-in";

    private Map<String, List<String>> ofManySeries;

    @Test
    void newRulesAreTakenUpAsARestartWouldAndABadFileChangesNothing() throws IOException {
        String noisier = LEVEL.replace("noiseSd: 2", "noiseSd: 9");
        try (Deployment live = deploy("live", LEVEL);
                Deployment restarted = deploy("restarted", LEVEL)) {
            // As Kubernetes mounts a ConfigMap: the file is a link through a link to a folder.
            Path mounted = Files.createDirectories(folder.resolve("first")).resolve("live.yaml");
            Files.move(live.config(), mounted);
            Files.createSymbolicLink(folder.resolve("..data"), folder.resolve("first"));
            Files.createSymbolicLink(live.config(), Path.of("..data", "live.yaml"));
            Child service = live.launch("a").awaitOutput("is running");
            Child reference = restarted.launch("a").awaitOutput("is running");
            BiConsumer<Integer, Integer> feed =
                    (from, to) -> Stream.of(live, restarted).forEach(each -> {
                        for (int step = from; step < to; step++) {
                            done(producer.send(new ProducerRecord<>(
                                    each.input(), 0, 1000L * step, "s", "{\"value\": " + step + "}")));
                        }
                        each.awaitCount(to);
                    });
            feed.accept(0, 5);

            Files.writeString(
                    Files.createDirectories(folder.resolve("second")).resolve("live.yaml"),
                    Files.readString(mounted).replace(LEVEL, noisier));
            Files.move(
                    Files.createSymbolicLink(folder.resolve("..new"), folder.resolve("second")),
                    folder.resolve("..data"),
                    StandardCopyOption.ATOMIC_MOVE);
            service.awaitOutput("The new rules are in force");
            reference.stop();
            restarted.configure(noisier, "", "");
            restarted.launch("a");
            feed.accept(5, 10);

            live.configure(noisier.replace("noiseSd", "noiseSD"), "", "");
            service.awaitOutput("The old rules stay in force: " + live.config() + ":1");
            assertThat(Http.metric(Http.url(service), "undercurrent_reload_failed"))
                    .isEqualTo(1);
            live.configure("", "", "");
            service.awaitOutput("has no rules under series any more");
            live.configure(noisier + "seed: 5", "partitions: 9", "");
            service.awaitOutput("The change to topics, seed needs a restart");
            service.signal("HUP");
            await().atMost(Child.PATIENCE)
                    .until(() -> service.output().split("its rules are the same", -1).length == 3);
            feed.accept(10, 15);

            assertThat(live.finish(15)).isEqualTo(restarted.finish(15));
            assertThat(Http.metric(Http.url(service), "undercurrent_reload_failed"))
                    .isZero();
        }
    }

    @Test
    void costlyTicksInManyPartitionsLoseNoTransactionAfterARestartOrInARelease() throws IOException {
        int partitions = 24;
        String rules = "series:\n" + Workload.SLOW_RULE;
        createTopic("costly-in", partitions, Map.of());
        try (Deployment deployment = deploy("costly", rules)) {
            deployment.configure(rules, "", "transaction.timeout.ms: 5000");
            Child first = deployment.launch("a").awaitOutput("is running");
            IntStream.range(0, partitions)
                    .forEach(partition -> send("costly-in", partition, "slow-" + partition, 0, 12));
            deployment.awaitCount(12 * partitions);
            assertThat(first.stop()).isZero();
            IntStream.range(0, partitions)
                    .forEach(partition -> send("costly-in", partition, "slow-" + partition, 12, 13));

            long start = System.nanoTime();
            Child second = deployment.launch("a");
            deployment.awaitCount(13 * partitions);
            System.out.println("FIGURE seconds for 24 costly ticks after a restart: "
                    + (double) (System.nanoTime() - start) / 1e9);
            // One series holds more than a transaction's worth of steps, and the others as much between them.
            for (int tick = 0; tick < 500; tick++) {
                int partition = tick < 250 ? 0 : tick % partitions;
                done(producer.send(new ProducerRecord<>(
                        "costly-in", partition, "slow-" + partition, "{\"value\": 1, \"time\": 1700000000}")));
            }
            deployment.finish(13 * partitions + 500);
            assertThat(first.output() + second.output()).doesNotContain("WARN", "ERROR");
            assertThat(Http.metric(Http.url(second), "undercurrent_lost_transactions_total"))
                    .isZero();
        }
    }

    @Test
    void aTransactionThatTimesOutIsReportedAndAThreadThatStreamsCannotReplaceComesBack() throws IOException {
        Path triggers = Files.createDirectories(folder.resolve("triggers"));
        try (Deployment deployment = deploy("sabotaged", LEVEL)) {
            deployment.configure(LEVEL, "", Saboteur.settings(triggers));
            Child service = deployment.launch("a");
            String url = Http.url(service);
            Files.createFile(triggers.resolve(Saboteur.STALL));
            send("sabotaged-in", 0, "s", 0, 500);
            deployment.awaitCount(500);
            assertThat(service.output()).contains("A transaction was given up", "raise kafka.transaction.timeout.ms");
            assertThat(Http.metric(url, "undercurrent_lost_transactions_total")).isEqualTo(1);

            Files.createFile(triggers.resolve(Saboteur.NO_CLIENTS));
            Files.createFile(triggers.resolve(Saboteur.THROW));
            send("sabotaged-in", 0, "s", 500, 510);
            service.awaitOutput("sabotage");
            Child.sleep(4000);
            assertThat(Http.metric(url, "undercurrent_ready")).isZero();
            Files.delete(triggers.resolve(Saboteur.NO_CLIENTS));
            assertThat(observed(deployment.finish(510).get("s"))).isEqualTo(range(0, 510));
            assertThat(service.output()).contains("A stream thread is missing and is being replaced");
        }
    }

    @Test
    void aResetKeepsItsPlaceAmongItsSeriesTicksAcrossARepartitionAndWarnsOfOthersRecords() throws IOException {
        createTopic("ordered-in", 4, Map.of());
        try (Deployment deployment = deploy("ordered", LEVEL)) {
            deployment.configure(LEVEL, "repartition: 2", "");
            for (int partition = 0; partition < 4; partition++) {
                send("ordered-in", partition, "s" + partition, 0, 2000);
                assertThat(Commands.run("reset", "-c", deployment.config(), "s" + partition)
                                .err())
                        .contains("warning: this writes a reset request to ordered-in");
                send("ordered-in", partition, "s" + partition, 2000, 2010);
            }
            deployment.launch("a");

            Map<String, List<String>> committed = deployment.finish(4 * 2010);
            IntStream.range(0, 4)
                    .mapToObj(partition -> column(committed.get("s" + partition), "status"))
                    .forEach(statuses -> assertThat(IntStream.range(0, 2010)
                                    .filter(step -> statuses.get(step).equals("reset")))
                            .containsExactly(2000));
        }
    }

    @Test
    void sendWarnsOnlyWhereOthersUseTheTopic() throws IOException {
        try (Deployment deployment = deploy("used", LEVEL)) {
            Supplier<String> send = () -> Commands.pipe("value\n1\n", "send", "-c", deployment.config(), "-")
                    .err();
            assertThat(send.get() + send.get()).doesNotContain("warning");
            done(admin.alterConsumerGroupOffsets(
                            "billing", Map.of(new TopicPartition("used-in", 0), new OffsetAndMetadata(0)))
                    .all());
            assertThat(send.get()).containsSubsequence("warning", "other groups read it (\"billing\")", "Sent 1 tick");
        }
    }

    @Test
    void aQuietSeriesIsServedAfterARestartThoughTheOutputHasLostItAndIsForecastByEitherInstance() throws IOException {
        createTopic("quiet-out", 1, Map.of());
        String rules =
                "series: [{match: 'p*', model: {type: kitagawa}, filter: {particles: 500}}, {model: auto-level}]\n";
        try (Deployment deployment = deploy("quiet", rules)) {
            Child first = deployment.launch("a");
            String before = Http.url(first);
            send("quiet-in", 0, "quiet", 0, 3);
            send("quiet-in", 0, "busy", 0, 10);
            deployment.awaitCount(13);
            Map<String, String> forecasts = sendAndForecast(deployment, "a/forecast", "b c", "p0", "p1");
            await().atMost(Child.PATIENCE)
                    .until(() -> Http.get(before + "/series/busy").body().contains("\"step\":9"));
            assertServed(before, forecasts);
            assertThat(Http.get(before + "/series/a/forecast").body()).contains("\"step\":" + (FORECAST_TICKS - 1));
            assertThat(first.stop()).isZero();
            done(admin.deleteRecords(Map.of(new TopicPartition("quiet-out", 0), RecordsToDelete.beforeOffset(8)))
                    .all());

            String after = Http.url(deployment.launchAnnounced("a", rules, TestPorts.next()));
            await().atMost(Child.PATIENCE)
                    .untilAsserted(() ->
                            assertThat(Http.get(after + "/series/quiet").body()).contains("\"step\":2"));
            assertServed(after, forecasts);

            String other = Http.url(deployment.launchAnnounced("b", rules, TestPorts.next()));
            await().atMost(Child.PATIENCE)
                    .until(() -> forecasts.keySet().stream()
                            .anyMatch(path -> Http.get(other + path).statusCode() == 200));
            assertServed(after, forecasts);
            assertServed(other, forecasts);
        }
    }

    /** Sends each series to a partition of its own, whatever its name, and gives what the command forecasts for it, by the path that asks the service. */
    private Map<String, String> sendAndForecast(Deployment deployment, String... names) {
        int before = deployment.count();
        List<String> ticks = IntStream.range(0, FORECAST_TICKS)
                .mapToObj(hour -> "{\"time\": " + (1_700_000_000 + 3600 * hour) + ", \"value\": " + hour * 7 % 11 + "}")
                .toList();
        Map<String, String> forecasts = new TreeMap<>();
        for (int partition = 0; partition < names.length; partition++) {
            String name = names[partition];
            for (String tick : ticks) {
                done(producer.send(new ProducerRecord<>(deployment.input(), partition, name, tick)));
            }
            String format = partition % 2 == 0 ? "json" : "csv";
            Commands.Result command = Commands.pipe(
                    String.join("\n", ticks),
                    "forecast",
                    "-c",
                    deployment.config(),
                    "--series",
                    name,
                    "--steps=48",
                    "--quantiles=0.1,0.9",
                    "--format",
                    format,
                    "-");
            assertThat(command.lines()).hasSizeBetween(48, 49);
            forecasts.put(
                    "/series/" + name.replace(" ", "%20") + "/forecast?steps=48&quantiles=0.1,0.9&format=" + format,
                    command.out());
        }
        deployment.awaitCount(before + names.length * FORECAST_TICKS);
        return forecasts;
    }

    /** An instance answers 503 while partitions move, so this waits for the answers. */
    private static void assertServed(String url, Map<String, String> forecasts) {
        await().atMost(Child.PATIENCE).untilAsserted(() -> {
            forecasts.forEach((path, expected) ->
                    assertThat(Http.follow(url + path).body()).isEqualTo(expected));
            assertThat(Http.follow(url + "/series/nobody/forecast?steps=1").statusCode())
                    .isEqualTo(404);
        });
    }

    /** Fills {@link #MANY_SERIES} when it is first called, and gives what a service commits for it. */
    private Map<String, List<String>> manySeriesUndisturbed() throws IOException {
        if (ofManySeries == null) {
            int ticks = Workload.send(broker.address(), MANY_SERIES, 3200, 20);
            try (Deployment calm = new Deployment(folder, broker.address(), "many-calm", MANY_SERIES, Workload.RULES)) {
                calm.launch("a");
                ofManySeries = calm.finish(ticks);
            }
        }
        return ofManySeries;
    }

    /** The first release ran with stores that are not transactional, and a kill leaves those with writes that were never committed. */
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aDataDirectoryOfTheFirstReleaseIsTakenOver(boolean killed) throws IOException {
        String name = "upgraded-" + killed;
        Map<String, List<String>> undisturbed = manySeriesUndisturbed();
        int ticks = undisturbed.values().stream().mapToInt(List::size).sum();
        try (Deployment deployment = new Deployment(folder, broker.address(), name, MANY_SERIES, "")) {
            deployment.configure(
                    Workload.RULES + "limits: {storeMemory: 16MB}", "", "enable.transactional.statestores: false");
            Child old = deployment.launch("a");
            // Until RocksDB has finished some files, a kill leaves nothing of a store.
            await().atMost(Child.PATIENCE)
                    .pollInterval(Duration.ofMillis(20))
                    .ignoreExceptions()
                    .until(() -> tableFiles(deployment).size() > 4);
            if (killed) {
                old.close();
            } else {
                old.stop();
            }
            assertThat(deployment.count()).isLessThan(ticks);
            deployment.configure(Workload.RULES, "", "");
            Child upgraded = deployment.launch("a");
            Deployment.assertSame(deployment.finish(ticks), undisturbed);
            assertThat(upgraded.output().contains("cannot be trusted")).isEqualTo(killed);
        }
    }

    private static List<Path> tableFiles(Deployment deployment) throws IOException {
        try (Stream<Path> files = Files.walk(deployment.dataDirectory("a"))) {
            return files.filter(file -> file.toString().endsWith(".sst")).toList();
        }
    }

    @Test
    void aLocalStoreThatIsDamagedIsRestoredFromTheChangelog() throws IOException {
        try (Deployment deployment = deploy("rotten", LEVEL)) {
            runAndStop(deployment, 5);
            for (Path table : tableFiles(deployment)) {
                Files.write(table, new byte[(int) Files.size(table)]);
            }

            Child second = deployment.launch("a");
            send("rotten-in", 0, "s", 5, 6);
            assertThat(column(deployment.finish(6).get("s"), "step")).endsWith("4", "5");
            assertThat(second.output()).contains("cannot be trusted");
        }
    }

    @Test
    void aReceiverThatIsDownHoldsUpNothingAndGetsEachIncidentFromTheInstanceThatIsLeft() throws IOException {
        int hosts = 12;
        try (Webhooks hooks = new Webhooks();
                Deployment deployment = deploy("notified", LEVEL)) {
            hooks.down.add("/sesame");
            deployment.configure(
                    """
                    notify: [{type: webhook, name: down, url: '%s'}, {type: webhook, name: up, url: '%s'}]
                    series:
                      - model: {type: local-level, processSd: 100, noiseSd: 0.01}
                        filter: kalman
                        events: {above: 2, sensitivity: 0}
                    """.formatted(hooks.url("/sesame"), hooks.url("/up")), "incidents: notified-incidents", "");
            Child first = deployment.launch("a").awaitOutput("is running");
            Child second = deployment.launch("b").awaitOutput("is running");
            for (String group : List.of("notified-notify-down", "notified-notify-up")) {
                await().atMost(Child.PATIENCE)
                        .ignoreExceptions()
                        .untilAsserted(() -> assertThat(admin.describeConsumerGroups(List.of(group))
                                        .all()
                                        .get()
                                        .values())
                                .flatExtracting(ConsumerGroupDescription::members)
                                .hasSize(2)
                                .noneMatch(member ->
                                        member.assignment().topicPartitions().isEmpty()));
            }
            IntStream.range(0, hosts).forEach(host -> send(deployment.input(), host % 4, "host" + host, 0, 8));

            List<String> urls = List.of(Http.url(first), Http.url(second));
            String waiting = "undercurrent_notifications_waiting{receiver=\"down\"}";
            await().atMost(Child.PATIENCE)
                    .until(() -> hooks.bodies("/up").size() >= hosts
                            && Http.metric(urls.get(0), waiting) + Http.metric(urls.get(1), waiting) == hosts);
            assertThat(first.stop()).isZero();
            await().atMost(Child.PATIENCE).until(() -> Http.metric(urls.get(1), waiting) == hosts);
            hooks.down.clear();
            await().atMost(Child.PATIENCE).until(() -> hooks.bodies("/sesame").size() >= hosts);

            assertThat(hooks.bodies("/up")).hasSize(hosts).doesNotHaveDuplicates();
            assertThat(hooks.bodies("/sesame")).containsExactlyInAnyOrderElementsOf(hooks.bodies("/up"));
            assertThat(second.output())
                    .containsOnlyOnce("The receiver down cannot be notified")
                    .doesNotContain("sesame");
        }
    }
}
