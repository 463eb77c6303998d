package dev.undercurrent.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.undercurrent.serdes.internal.config.Configuration;
import dev.undercurrent.service.internal.cluster.Cluster;
import dev.undercurrent.topology.internal.StreamsSettings;
import dev.undercurrent.topology.internal.client.GuardedClients;
import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.utils.Utils;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Real processes and real faults, on three brokers whose leaders are being killed: what is committed must equal an undisturbed run's. */
@Tag("slow")
class FaultTest {
    private static final String INPUT = "ticks";

    /** Three of each kind. */
    private static final int SERIES = 54;

    private static final int LEAST_STEPS = 600;
    private static final int MOST_STEPS = 2400;

    /** A backlog is committed once a second, and this leaves every fault several commits before the end of the stream. */
    private static final Duration LEAST_WORK = Duration.ofSeconds(25);

    private static final Duration LEAST_BETWEEN_KILLS = Duration.ofSeconds(10);

    @TempDir
    static Path folder;

    private static ThreeBrokers broker;
    private static int ticks;
    private static Map<String, List<String>> undisturbed;

    private final CompletableFuture<Boolean> over = new CompletableFuture<>();
    private CompletableFuture<Void> killing = CompletableFuture.completedFuture(null);

    @BeforeAll
    static void runUndisturbed() throws IOException {
        broker = new ThreeBrokers(folder);
        try (Workload workload = new Workload(broker.address(), INPUT, SERIES);
                Deployment calm = deploy("calm")) {
            calm.launch("a");
            ticks = keepBusy(calm, workload);
            undisturbed = calm.finish(ticks);
        }
        assertThat(undisturbed.get("")).hasSizeBetween(ticks / 100, ticks / 10);
    }

    /** Sends as many ticks as this machine needs for {@link #LEAST_WORK}, within the limits on steps, and returns their number. */
    private static int keepBusy(Deployment calm, Workload workload) {
        int batch = Workload.STEPS_IN_A_TRANSACTION;
        // Sending stays a quarter of the least stream ahead, so that the service always has a backlog.
        int lead = LEAST_STEPS / 4;
        int steps = 0;
        for (; steps < lead; steps += batch) {
            workload.sendSteps(batch);
        }
        calm.awaitCount(1);
        long end = System.nanoTime() + LEAST_WORK.toNanos();
        for (; steps < LEAST_STEPS || (steps < MOST_STEPS && System.nanoTime() - end < 0); steps += batch) {
            workload.sendSteps(batch);
            calm.awaitCount((steps - lead) * SERIES);
        }
        int sent = workload.finish();
        System.out.println("FIGURE ticks in the fault suite: " + sent);
        return sent;
    }

    @AfterAll
    static void stopBroker() {
        broker.close();
    }

    private static Deployment deploy(String name) throws IOException {
        return new Deployment(folder, broker.address(), name, INPUT, Workload.RULES);
    }

    private static void assertUndisturbed(Deployment deployment) {
        assertThat(deployment.count()).as("the fault came in mid-stream").isLessThan(ticks);
        Deployment.assertSame(deployment.finish(ticks), undisturbed);
    }

    /** Kills leaders from the deployment's first commit until the test ends, and at least once. */
    private void startKillingLeaders(Deployment deployment) {
        killing = CompletableFuture.runAsync(
                () -> {
                    deployment.awaitCount(1);
                    long pause;
                    do {
                        long start = System.nanoTime();
                        broker.killLeader();
                        // On a slow machine, starting brokers would otherwise leave the service hardly any time.
                        pause = Math.max(LEAST_BETWEEN_KILLS.toNanos(), 2 * (System.nanoTime() - start));
                    } while (!over.copy()
                            .completeOnTimeout(false, pause, TimeUnit.NANOSECONDS)
                            .join());
                },
                task -> new Thread(task).start());
    }

    @AfterEach
    void stopKillingLeaders() {
        over.complete(true);
        killing.join();
    }

    @Test
    void repeatedKills() throws IOException {
        SplittableRandom random = new SplittableRandom(1);
        try (Deployment deployment = deploy("kills")) {
            startKillingLeaders(deployment);
            for (int kill = 0; kill < 5; kill++) {
                int before = deployment.estimateCount();

                try (Child instance = deployment.launch("a")) {
                    await().atMost(Child.PATIENCE).until(() -> deployment.estimateCount() > before);

                    deployment.awaitCount(before + random.nextInt(ticks / 12));
                    Child.sleep(random.nextInt(100));
                    assertThat(instance.output()).doesNotContain("ERROR");
                }
                Child.sleep(2500);
            }
            deployment.launch("a");
            assertUndisturbed(deployment);
        }
    }

    @Test
    void aSecondInstanceJoinsAndTheFirstDies() throws IOException {
        try (Deployment deployment = deploy("pair")) {
            startKillingLeaders(deployment);
            deployment.configure(Workload.RULES, "", "num.standby.replicas: 1, acceptable.recovery.lag: 1000000000");
            Child first = deployment.launch("a");
            deployment.awaitCount(1);
            // The first would finish before the second had started.
            first.signal("STOP");
            Child second = deployment.launch("b");
            Path id = deployment.dataDirectory("b").resolve("instance-id");
            await().atMost(Child.PATIENCE).ignoreExceptions().until(() -> {
                String own = Files.readString(id);
                return !own.isEmpty() && broker.instances("pair").stream().anyMatch(member -> member.startsWith(own));
            });
            first.signal("CONT");
            String url = Http.url(second);
            await().atMost(Child.PATIENCE).until(() -> Http.metric(url, "undercurrent_ticks_total") > 0);
            first.close();
            assertUndisturbed(deployment);
        }
    }

    @Test
    void theStateDirectoryIsDeleted() throws IOException {
        try (Deployment deployment = deploy("wiped")) {
            startKillingLeaders(deployment);
            Child first = deployment.launch("a");
            deployment.awaitCount(ticks / 3);
            first.close();
            Utils.delete(deployment.dataDirectory("a").toFile());
            deployment.launch("a");
            assertUndisturbed(deployment);
        }
    }

    @Test
    void allBrokersAreKilledAndRestarted() throws IOException {
        try (Deployment deployment = deploy("restarted")) {
            deployment.launch("a");
            deployment.awaitCount(ticks / 4);
            broker.restart();
            // Not before, as the stream could end while the restart waited for a kill.
            startKillingLeaders(deployment);
            assertUndisturbed(deployment);
        }
    }

    @Test
    void allBrokersPauseForLongerThanATransactionMayLast() throws IOException {
        try (Deployment deployment = deploy("paused")) {
            // Short enough that the commit itself times out during the pause.
            deployment.configure(Workload.RULES, "", "max.block.ms: 5000");
            Child instance = deployment.launch("a");
            String url = Http.url(instance);
            deployment.awaitCount(ticks / 4);
            broker.pause();
            try {
                Child.sleep(22_000);
                assertThat(Http.get(url + "/ready").statusCode()).isEqualTo(503);
                assertThat(Http.get(url + "/health").statusCode()).isEqualTo(200);
                assertThat(instance.output()).contains("No Kafka broker answers");
            } finally {
                broker.resume();
            }
            startKillingLeaders(deployment);
            assertUndisturbed(deployment);
            await().atMost(Child.PATIENCE).until(() -> Http.get(url + "/ready").statusCode() == 200);
        }
    }

    @Test
    void seriesAreEvictedAllTheTime() throws IOException {
        try (Deployment deployment = deploy("evicted")) {
            startKillingLeaders(deployment);
            deployment.configure(Workload.RULES + "limits: {cache: 16KB}", "", "");
            // Each tick costs a replay too, which is work enough for the optimising compiler to pay.
            String url = Http.url(deployment.launch("a", List.of("-Xmx512m", "-XX:+UseSerialGC")));
            assertUndisturbed(deployment);
            assertThat(Http.metric(url, "undercurrent_replays_total")).isGreaterThan(ticks / 2.0);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"sendOffsetsToTransaction", "commitTransaction"})
    void aTransactionTimesOut(String call) throws IOException {
        try (Deployment deployment = deploy(call)) {
            startKillingLeaders(deployment);
            // A call fails once each of these numbers of records is committed.
            Queue<Integer> due = new ConcurrentLinkedQueue<>(List.of(1, ticks / 4));
            BooleanSupplier now = () -> {
                Integer next = due.peek();
                return next != null && deployment.count() >= next && due.remove(next);
            };
            GuardedClients faulty = new GuardedClients() {
                @Override
                public Producer<byte[], byte[]> getProducer(Map<String, Object> config) {
                    Producer<byte[], byte[]> producer =
                            new KafkaProducer<>(config, new ByteArraySerializer(), new ByteArraySerializer());
                    return guard(failing(producer, call, now));
                }
            };
            Configuration configuration = Configuration.read(deployment.config());
            Map<String, String> kafka = configuration.kafka().resolve(null);
            try (Cluster cluster = new Cluster(kafka)) {
                cluster.ensureTopics(
                        4,
                        configuration.topics().output(),
                        configuration.topics().rejected());
            }
            Topology topology = Topologies.of(configuration);
            try (KafkaStreams streams = new KafkaStreams(
                    topology,
                    StreamsSettings.of(kafka, configuration.capacity(), deployment.dataDirectory("a"), call),
                    faulty)) {
                streams.setUncaughtExceptionHandler(
                        e -> StreamsUncaughtExceptionHandler.StreamThreadExceptionResponse.REPLACE_THREAD);
                streams.start();
                assertUndisturbed(deployment);
                assertThat(due).as("the faults that did not come").isEmpty();
            }
        }
    }

    @SuppressWarnings("unchecked")
    private static Producer<byte[], byte[]> failing(
            Producer<byte[], byte[]> producer, String call, BooleanSupplier now) {
        return (Producer<byte[], byte[]>) java.lang.reflect.Proxy.newProxyInstance(
                Producer.class.getClassLoader(), new Class<?>[] {Producer.class}, (proxy, method, arguments) -> {
                    if (method.getName().equals(call) && now.getAsBoolean()) {
                        throw new org.apache.kafka.common.errors.TimeoutException("injected");
                    }
                    try {
                        return method.invoke(producer, arguments);
                    } catch (InvocationTargetException e) {
                        throw e.getCause();
                    }
                });
    }
}
