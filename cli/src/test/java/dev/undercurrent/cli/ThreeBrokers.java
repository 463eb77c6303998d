package dev.undercurrent.cli;

import static org.awaitility.Awaitility.await;

import dev.undercurrent.service.internal.cluster.EmbeddedBroker;
import dev.undercurrent.service.internal.process.Ports;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Semaphore;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListTopicsOptions;
import org.apache.kafka.common.TopicPartitionInfo;
import org.apache.kafka.common.Uuid;

/** Three brokers on loopback, each in its own process, with replication 3 and {@code min.insync.replicas} 2. */
final class ThreeBrokers implements TestBroker {
    private static final int COUNT = 3;

    private final Path folder;
    private final List<Integer> ports =
            Stream.generate(TestPorts::next).limit(2 * COUNT).toList();
    private final Child[] nodes = new Child[COUNT];
    private final Admin admin;

    /** Held by whatever is disturbing the brokers, so that two are never away by chance. */
    private final Semaphore turn = new Semaphore(1, true);

    ThreeBrokers(Path folder) throws IOException {
        this.folder = folder;
        String clusterId = Uuid.randomUuid().toString();
        for (int node = 0; node < COUNT; node++) {
            Files.writeString(
                    Files.createDirectories(folder.resolve("broker-" + node)).resolve("cluster-id"), clusterId);
        }
        launchAll();
        admin = Admin.create(Map.of("bootstrap.servers", address()));
    }

    /** One node. The arguments are its folder, its id, and the ports of all brokers and then of all controllers. */
    public static void main(String[] arguments) throws IOException, InterruptedException {
        int node = Integer.parseInt(arguments[1]);
        IntFunction<String> address = index -> Ports.LOOPBACK + ":" + arguments[2 + index];
        Map<String, String> settings = new HashMap<>(Map.of(
                "node.id",
                arguments[1],
                "listeners",
                "CLIENTS://" + address.apply(node) + ",CONTROLLER://" + address.apply(COUNT + node),
                "controller.quorum.voters",
                IntStream.range(0, COUNT)
                        .mapToObj(id -> id + "@" + address.apply(COUNT + id))
                        .collect(Collectors.joining(",")),
                "min.insync.replicas",
                "2",
                "transaction.state.log.min.isr",
                "2"));
        Stream.of("default", "offsets.topic", "transaction.state.log")
                .forEach(topics -> settings.put(topics + ".replication.factor", "3"));
        try (EmbeddedBroker broker = new EmbeddedBroker(
                Path.of(arguments[0]), Integer.parseInt(arguments[2 + node]), "the port", settings)) {
            System.out.println(broker.address() + " is running");
            // It ends with the test's own process, if it has not been killed before.
            System.in.read();
        }
    }

    private void launch(int node) {
        nodes[node] = new Child(
                ThreeBrokers.class,
                folder,
                Child.quickStart("-Xmx512m"),
                Stream.concat(Stream.of(folder.resolve("broker-" + node), node), ports.stream())
                        .toArray());
    }

    private void launchAll() {
        IntStream.range(0, COUNT).forEach(this::launch);
        Stream.of(nodes).forEach(node -> node.awaitOutput("is running"));
    }

    @Override
    public String address() {
        return ports.stream()
                .limit(COUNT)
                .map(port -> Ports.LOOPBACK + ":" + port)
                .collect(Collectors.joining(","));
    }

    private List<TopicPartitionInfo> partitions() throws ExecutionException, InterruptedException {
        Set<String> topics = admin.listTopics(new ListTopicsOptions().listInternal(true))
                .names()
                .get();
        return admin.describeTopics(topics).allTopicNames().get().values().stream()
                .flatMap(topic -> topic.partitions().stream())
                .toList();
    }

    /** Waits until every partition has a leader and meets the condition, and returns them all. */
    private List<TopicPartitionInfo> awaitPartitions(Predicate<TopicPartitionInfo> condition) {
        return await().atMost(Child.PATIENCE)
                .ignoreExceptions()
                .pollInterval(Duration.ofMillis(500))
                .until(
                        this::partitions,
                        all -> all.stream()
                                .allMatch(partition -> partition.leader() != null && condition.test(partition)));
    }

    /** The ids of the instances that are in a consumer group, or are joining it. */
    List<String> instances(String group) throws ExecutionException, InterruptedException {
        return admin.describeConsumerGroups(List.of(group)).all().get().get(group).members().stream()
                .flatMap(member -> member.groupInstanceId().stream())
                .toList();
    }

    /** Waits until every replica is in sync, kills the broker that leads the most partitions, and starts it again once others have taken over. */
    void killLeader() {
        turn.acquireUninterruptibly();
        try {
            int leader = awaitPartitions(partition -> partition.isr().size() == COUNT).stream()
                    .collect(Collectors.groupingBy(
                            partition -> partition.leader().id(), Collectors.counting()))
                    .entrySet()
                    .stream()
                    .max(Map.Entry.comparingByValue())
                    .orElseThrow()
                    .getKey();
            nodes[leader].close();
            awaitPartitions(partition -> partition.leader().id() != leader);
            launch(leader);
            nodes[leader].awaitOutput("is running");
        } finally {
            turn.release();
        }
    }

    @Override
    public void restart() {
        turn.acquireUninterruptibly();
        Stream.of(nodes).forEach(Child::close);
        launchAll();
        turn.release();
    }

    @Override
    public void pause() {
        turn.acquireUninterruptibly();
        Stream.of(nodes).forEach(node -> node.signal("STOP"));
    }

    @Override
    public void resume() {
        Stream.of(nodes).forEach(node -> node.signal("CONT"));
        turn.release();
    }

    @Override
    public void close() {
        admin.close(Duration.ZERO);
        Stream.of(nodes).forEach(Child::close);
    }
}
