package dev.undercurrent.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Producers that give no key, or write to several topics, on a real broker. The estimates must be those of {@code filter}. */
class SpreadSeriesTest extends OnOneBroker {
    private static final String YAML = LEVEL + "input: {series: id}\n";

    private static String tick(int number, int series) {
        return "{\"id\": \"s%d\", \"time\": %d, \"value\": %d}"
                .formatted(number % series, 1_600_000_000 + number / series, number % 97);
    }

    /** Sends runs of ticks to one place after another, as a producer without keys does. */
    private static void spread(
            Producer<String, String> producer, List<TopicPartition> places, int series, int from, int to) {
        SplittableRandom random = new SplittableRandom(from);
        TopicPartition place = places.get(0);
        for (int number = from; number < to; number++) {
            place = random.nextInt(7) == 0 ? places.get(random.nextInt(places.size())) : place;
            Future<?> unused =
                    producer.send(new ProducerRecord<>(place.topic(), place.partition(), null, tick(number, series)));
        }
        producer.flush();
    }

    private static List<TopicPartition> partitions(String topic, int count) {
        return IntStream.range(0, count)
                .mapToObj(partition -> new TopicPartition(topic, partition))
                .toList();
    }

    private void assertSameAsFilter(Deployment deployment, int series, int ticks) {
        deployment.assertSameAsFilter(ticks, series, number -> tick(number, series));
    }

    @Test
    void aBacklogAndALiveFeedAreMergedPastAnIdlePartitionAndInitReadsTheTopic() throws IOException {
        createTopic("spread-in", 5, Map.of());
        List<TopicPartition> busy = partitions("spread-in", 4);
        spread(producer, busy, 3, 0, 2000);
        Commands.Result made = Commands.run("init", "--topic", "spread-in", "--bootstrap-servers", broker.address());
        assertThat(made.out()).contains("series: id", "interval: 1s", "input: spread-in", broker.address());
        assertThat(done(admin.listGroups().all()))
                .noneMatch(group -> group.groupId().equals("undercurrent"));
        try (Deployment deployment = deploy("spread", YAML)) {
            deployment.launch("a");
            deployment.awaitCount(2000);
            for (int from = 2000; from < 3000; from += 50) {
                spread(producer, busy, 3, from, from + 50);
            }
            assertSameAsFilter(deployment, 3, 3000);
        }
    }

    @Test
    @Tag("slow")
    void topicsOfUnequalSizeAreMergedThroughKillsOfTwoInstances() throws IOException {
        createTopic("north", 2, Map.of());
        createTopic("south", 7, Map.of());
        List<TopicPartition> places = Stream.concat(partitions("north", 2).stream(), partitions("south", 7).stream())
                .toList();
        int ticks = 200_000;
        spread(producer, places, 50, 0, ticks / 2);
        try (Deployment deployment = new Deployment(folder, broker.address(), "kills", "[north, south]", YAML)) {
            Child[] instances = {deployment.launch("0"), deployment.launch("1")};
            for (int round = 0; round < 4; round++) {
                spread(producer, places, 50, ticks / 2 + round * ticks / 8, ticks / 2 + (round + 1) * ticks / 8);
                deployment.awaitCount(round * ticks / 5 + 1);
                instances[round % 2].close();
                instances[round % 2] = deployment.launch(String.valueOf(round % 2));
            }
            assertSameAsFilter(deployment, 50, ticks);
        }
    }

    @Test
    @Tag("slow")
    void aPatternFindsTopicsThatComeLaterAndPassesOverAbortedTransactions() throws IOException {
        try (Deployment deployment = deploy("site", YAML);
                Producer<String, String> transactional = new KafkaProducer<>(
                        Map.of("bootstrap.servers", broker.address(), "transactional.id", "feed"),
                        new StringSerializer(),
                        new StringSerializer())) {
            // It matches the pipeline's own topics too.
            Files.writeString(
                    deployment.config(),
                    Files.readString(deployment.config()).replace("input: site-in", "inputPattern: 'site.*'"));
            deployment.launch("a").awaitOutput("is running");
            createTopic("site.a", 2, Map.of());
            createTopic("site.b", 1, Map.of());
            createTopic("site.c", 1, Map.of());
            transactional.initTransactions();
            transactional.beginTransaction();
            spread(transactional, partitions("site.c", 1), 2, 0, 10);
            transactional.abortTransaction();
            transactional.beginTransaction();
            spread(
                    transactional,
                    List.of(
                            new TopicPartition("site.a", 0),
                            new TopicPartition("site.a", 1),
                            new TopicPartition("site.b", 0)),
                    2,
                    0,
                    500);
            transactional.commitTransaction();
            assertSameAsFilter(deployment, 2, 500);
        }
    }
}
