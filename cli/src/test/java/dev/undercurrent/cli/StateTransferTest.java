package dev.undercurrent.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.undercurrent.serdes.SavedState;
import dev.undercurrent.serdes.internal.config.KeyHash;
import dev.undercurrent.service.internal.cluster.Cluster;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.concurrent.Future;
import java.util.function.IntFunction;
import java.util.function.LongSupplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** State that goes into and out of pipelines on a real broker. Their estimates must be those of one run of {@code filter}, to the bit. */
@Tag("slow")
class StateTransferTest extends OnOneBroker {
    /** The first series is larger than a record of Kafka, the second is made of windows, and the others hold no ticks. */
    private static final String RULES = """
            windows: [{match: s1, every: 7s, take: sum, idleAfter: 1h}]
            series:
              - {match: s0, model: {type: local-level, processSd: 1, noiseSd: 2}, filter: {particles: 70000}}
              - {model: auto-level}
            """;

    private static final String KEYLESS = RULES + "input: {series: series}\n";
    private static final int SERIES = 9;

    private static String tick(int series, int second) {
        return "{\"series\": \"s%d\", \"time\": %d, \"value\": %s}"
                .formatted(
                        series, 1_600_000_000 + second, new SplittableRandom(1000L * series + second).nextGaussian());
    }

    private static String ticks(int from, int to) {
        return IntStream.range(SERIES * from, SERIES * to)
                .mapToObj(row -> tick(row % SERIES, row / SERIES) + "\n")
                .collect(Collectors.joining());
    }

    /** Sends the ticks of some seconds. Without a hash they have no key, and go to one partition. */
    private static void send(Producer<String, String> to, String topic, KeyHash hash, int from, int until) {
        int partitions = to.partitionsFor(topic).size();
        for (int row = SERIES * from; row < SERIES * until; row++) {
            String key = hash == null ? null : "s" + row % SERIES;
            Future<?> unused = to.send(new ProducerRecord<>(
                    topic, hash == null ? 1 : hash.partition(key, partitions), key, tick(row % SERIES, row / SERIES)));
        }
        to.flush();
    }

    private static Commands.Result ok(String input, Object... arguments) {
        Commands.Result result = Commands.pipe(input, arguments);
        assertThat(result.code()).as(result.err()).isZero();
        return result;
    }

    private Path history(Deployment deployment, int seconds) {
        Path file = folder.resolve(deployment.input() + seconds + ".state");
        ok(ticks(0, seconds), "filter", "-c", deployment.config(), "-", "--save-state", file);
        return file;
    }

    /** The estimates that one run gives between two of its seconds, with its last window open. */
    private List<String> oneRun(Deployment deployment, int from, int to) {
        IntFunction<List<String>> upTo = seconds -> seconds == 0
                ? List.of()
                : ok(
                                ticks(0, seconds),
                                "filter",
                                "-c",
                                deployment.config(),
                                "-",
                                "--save-state",
                                folder.resolve("unused.state"))
                        .lines();
        List<String> all = upTo.apply(to);
        return all.subList(upTo.apply(from).size(), all.size());
    }

    private void assertPublishes(Deployment deployment, int from, int to) {
        List<String> lines = oneRun(deployment, from, to);
        Map<String, List<String>> expected = new TreeMap<>(Map.of("", List.of()));
        lines.forEach(line -> expected.computeIfAbsent(
                        column(List.of(line), "series").get(0), any -> new ArrayList<>())
                .add(line));
        Deployment.assertSame(deployment.finish(lines.size()), expected);
    }

    /** A folder with the configurations of some pipelines, under the names that a recipe gives them. */
    private Path recipeFolder(Map<String, Deployment> configurations) throws IOException {
        Path own = Files.createTempDirectory(folder, "recipe");
        for (Map.Entry<String, Deployment> each : configurations.entrySet()) {
            Files.copy(each.getValue().config(), own.resolve(each.getKey()));
        }
        return own;
    }

    @Test
    void theRecipeOfAWarmStartGivesOneStreamAndSoDoesAnExport() throws IOException {
        createTopic("warm-in", 4, Map.of());
        try (Deployment deployment = deploy("warm", RULES)) {
            Path own = recipeFolder(Map.of("pipeline.yaml", deployment));
            Files.writeString(
                    own.resolve("history.csv"),
                    "series,time,value\n" + ticks(0, 30).replaceAll("\"\\w+\": |[{}\" ]", ""));
            Recipes.run("Start warm from history", 0, own);
            assertThat(Commands.run("state", "import", "-c", deployment.config(), own.resolve("history.state"))
                            .err())
                    .contains("murmur2", "crc32", "fnv1a");
            assertThat(Recipes.run("Start warm from history", 1, own).err()).contains("Imported 9 series");
            assertThat(Recipes.run("Start warm from history", 1, own).err())
                    .contains("Imported 0 series", "had 9 already");
            Child beforeAnyTick = deployment.launch("a").awaitOutput("is running");
            Child.sleep(2000);
            assertThat(beforeAnyTick.stop()).isZero();
            send(producer, "warm-in", KeyHash.MURMUR2, 30, 50);
            deployment.launch("a");
            assertPublishes(deployment, 30, 50);

            Path exported = own.resolve("exported.state");
            ok("", "state", "export", "-c", deployment.config(), exported);
            assertThat(ok(
                                    ticks(45, 70),
                                    "filter",
                                    "-c",
                                    deployment.config(),
                                    "-",
                                    "--load-state",
                                    exported,
                                    "--save-state",
                                    exported)
                            .lines())
                    .isEqualTo(oneRun(deployment, 50, 70));
            assertThat(ok("", "state", "export", "-c", deployment.config(), exported, "--match", "s1")
                            .err())
                    .contains("has 1 series");
            assertThat(ok("", "state", "show", "-c", deployment.config(), "s2").out())
                    .containsPattern("steps +50,");
            assertThat(ok("", "check", "-c", deployment.config(), "--pipeline").out())
                    .contains("9 series would keep their state, and 0");
        }
    }

    /** The keyed pipeline's producer has librdkafka's hash, which the import has to find out. */
    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aRunningPipelineTakesStateAmongItsTicksAndMovesBackOnlyWhenAsked(boolean keyed) throws IOException {
        String name = keyed ? "keyed" : "keyless";
        KeyHash hash = keyed ? KeyHash.CRC32 : null;
        createTopic(name + "-in", 4, Map.of());
        send(producer, name + "-in", hash, 0, 3);
        try (Deployment deployment = deploy(name, keyed ? RULES : KEYLESS)) {
            deployment.launch("a");
            List<String> expected = new ArrayList<>(oneRun(deployment, 0, 3));
            deployment.awaitCount(expected.size());
            Path history = history(deployment, 30);

            ok("", "state", "import", "-c", deployment.config(), history);
            send(producer, name + "-in", hash, 30, 40);
            expected.addAll(oneRun(deployment, 30, 40));
            deployment.awaitCount(expected.size());
            assertThat(ok("", "state", "import", "-c", deployment.config(), history)
                            .err())
                    .contains(
                            "\"s2\" would move back from 2020-09-13T12:27:19Z to 2020-09-13T12:27:09Z",
                            "Imported 0 series");
            send(producer, name + "-in", hash, 40, 45);
            expected.addAll(oneRun(deployment, 40, 45));
            deployment.awaitCount(expected.size());
            ok("", "state", "import", "-c", deployment.config(), history, "--rewind");
            send(producer, name + "-in", hash, 30, 36);
            expected.addAll(oneRun(deployment, 30, 36));

            assertThat(deployment.finish(expected.size()).values().stream()
                            .flatMap(List::stream)
                            .sorted()
                            .toList())
                    .isEqualTo(expected.stream().sorted().toList());
        }
    }

    @Test
    void aKillOfTheImportAndOfThePipelineChangesNoBit() throws IOException {
        createTopic("killed-in", 4, Map.of());
        try (Deployment deployment = deploy("killed", RULES)) {
            Path history = folder.resolve("killed.state");
            String others = IntStream.range(SERIES, 4000)
                    .mapToObj(series -> tick(series, 0) + "\n")
                    .collect(Collectors.joining());
            ok(others + ticks(0, 30), "filter", "-c", deployment.config(), "-", "--save-state", history);
            Child service = deployment.launch("a").awaitOutput("is running");
            // With a request for each record, the import lasts long enough to be killed.
            deployment.configure(
                    RULES, "", "producer.batch.size: 1, producer.max.in.flight.requests.per.connection: 1");
            Object[] command = {"state", "import", "-c", deployment.config(), history, "--partitioner", "murmur2"};
            try (Cluster cluster = new Cluster(Map.of("bootstrap.servers", broker.address()));
                    Child importing = new Child(folder, Child.quickStart(), command)) {
                LongSupplier sent = () -> cluster.ends("killed-in").values().stream()
                        .mapToLong(end -> end)
                        .sum();
                await().atMost(Child.PATIENCE)
                        .pollInterval(Duration.ofMillis(2))
                        .until(() -> sent.getAsLong() > 0);
                importing.signal("KILL");
                service.close();
                assertThat(sent.getAsLong()).as("the kill came before the end").isLessThan(4000);
            }

            deployment.configure(RULES, "", "");
            ok("", command);
            send(producer, "killed-in", KeyHash.MURMUR2, 30, 40);
            deployment.launch("a");

            assertPublishes(deployment, 30, 40);
            Path exported = folder.resolve("killed-exported.state");
            assertThat(ok("", "state", "export", "-c", deployment.config(), exported)
                            .err())
                    .contains("has 4000 series");
            assertThat(ok(
                                    ticks(40, 50),
                                    "filter",
                                    "-c",
                                    deployment.config(),
                                    "-",
                                    "--load-state",
                                    exported,
                                    "--save-state",
                                    exported)
                            .lines())
                    .isEqualTo(oneRun(deployment, 40, 50));
        }
    }

    /** The backup is made while the pipeline works through a backlog, so that one which repartitions has ticks in transit. */
    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void theRecipeOfABackupLosesNoTickAndCountsNoneTwice(boolean keyed) throws IOException {
        String name = keyed ? "backed" : "shuffled";
        int seconds = 600;
        createTopic(name + "-in", 4, Map.of());
        send(producer, name + "-in", keyed ? KeyHash.MURMUR2 : null, 0, seconds - 20);
        try (Deployment old = deploy(name, keyed ? RULES : KEYLESS);
                Deployment restored = new Deployment(
                        folder, broker.address(), name + "-restored", old.input(), keyed ? RULES : KEYLESS)) {
            Path own = recipeFolder(Map.of("pipeline.yaml", old, "restored.yaml", restored));
            Child service = old.launch("a");
            old.awaitCount(1);
            Recipes.run("Back up and restore", 0, own);
            service.close();
            send(producer, name + "-in", keyed ? KeyHash.MURMUR2 : null, seconds - 20, seconds);

            assertThat(Recipes.run("Back up and restore", 1, own).err()).contains("from where the saved state stands");
            // A second import, and a backup of the pipeline before it has run, change nothing.
            Recipes.run("Back up and restore", 1, own);
            ok("", "state", "export", "-c", restored.config(), own.resolve("again.state"));
            assertThat(own.resolve("again.state")).hasSameBinaryContentAs(own.resolve("backup.state"));
            restored.launch("a");

            List<String> all = ok(
                            ticks(0, seconds),
                            "filter",
                            "-c",
                            old.config(),
                            "-",
                            "--save-state",
                            own.resolve("unused.state"))
                    .lines();
            Map<String, List<String>> whole = all.stream()
                    .collect(Collectors.groupingBy(
                            line -> column(List.of(line), "series").get(0)));
            SavedState backup = SavedState.read(own.resolve("backup.state"));
            Map<String, List<String>> expected = new TreeMap<>(Map.of("", List.of()));
            whole.forEach((series, lines) -> expected.put(
                    series,
                    lines.subList(
                            backup.names().contains(series) ? steps(own.resolve("backup.state"), series) : 0,
                            lines.size())));
            Deployment.assertSame(
                    restored.finish(
                            expected.values().stream().mapToInt(List::size).sum()),
                    expected);
        }
    }

    @Test
    void historyThatIsStillInTheInputIsPassedOverAndAnImportReachesOnlyItsOwnPipeline() throws IOException {
        createTopic("shared-in", 4, Map.of());
        send(producer, "shared-in", KeyHash.MURMUR2, 0, 35);
        try (Deployment own = deploy("shared", RULES);
                Deployment other = new Deployment(folder, broker.address(), "shared-other", own.input(), RULES)) {
            Path history = history(own, 30);
            assertThat(ok("", "state", "import", "-c", own.config(), history).err())
                    .contains("will start after 270 records");
            Child service = own.launch("a");
            assertPublishes(own, 30, 35);
            assertThat(service.stop()).isZero();

            assertThat(ok("", "state", "import", "-c", own.config(), history, "--rewind")
                            .err())
                    .contains("when it next runs");
            send(producer, "shared-in", KeyHash.MURMUR2, 35, 40);
            other.launch("a");

            assertPublishes(other, 0, 40);
        }
    }

    @Test
    void aPipelineThatHasBeenGivenOneBackupRefusesAnother() throws IOException {
        createTopic("twice-in", 1, Map.of());
        try (Deployment old = deploy("twice", LEVEL);
                Deployment restored = new Deployment(folder, broker.address(), "twice-restored", old.input(), LEVEL)) {
            old.launch("a");
            for (int ticks = 1; ticks <= 2; ticks++) {
                send("twice-in", 0, "s", ticks - 1, ticks);
                old.awaitCount(ticks);
                ok("", "state", "export", "-c", old.config(), folder.resolve(ticks + ".state"));
            }
            ok("", "state", "import", "-c", restored.config(), folder.resolve("2.state"));

            Commands.Result older = Commands.run("state", "import", "-c", restored.config(), folder.resolve("1.state"));

            assertThat(older.code()).isEqualTo(2);
            assertThat(older.err()).contains("stands elsewhere in the input");
        }
    }

    private static int steps(Path file, String series) {
        return Integer.parseInt(
                ok("", "state", "show", "--file", file, series).out().replaceFirst("(?s).*?steps +(\\d+).*", "$1"));
    }

    @Test
    void theRecipeOfAMoveTakesAPipelineFromFourPartitionsToSixOnAnotherBroker() throws IOException {
        createTopic("moved-in", 4, Map.of());
        send(producer, "moved-in", KeyHash.MURMUR2, 0, 30);
        Path elsewhere = Files.createDirectory(folder.resolve("elsewhere"));
        try (TestBroker other = TestBroker.start(elsewhere);
                Admin otherAdmin = Admin.create(Map.of("bootstrap.servers", other.address()));
                Producer<String, String> otherProducer = new KafkaProducer<>(
                        Map.of("bootstrap.servers", other.address()), new StringSerializer(), new StringSerializer());
                Deployment old = deploy("moved", RULES);
                Deployment moved = new Deployment(elsewhere, other.address(), "moved", "moved-in", RULES)) {
            done(otherAdmin
                    .createTopics(List.of(new NewTopic("moved-in", 6, (short) 1)))
                    .all());
            Child service = old.launch("a");
            assertPublishes(old, 0, 30);
            assertThat(service.stop()).isZero();
            Path own = recipeFolder(Map.of("old.yaml", old, "new.yaml", moved));

            Recipes.run("Move to another cluster or number of partitions", 0, own);
            Recipes.run("Move to another cluster or number of partitions", 1, own);
            moved.launch("a");
            send(otherProducer, "moved-in", KeyHash.MURMUR2, 30, 50);

            assertPublishes(moved, 30, 50);
        }
    }
}
