package dev.undercurrent.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.undercurrent.service.internal.page.Board;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;

/** A base for tests that run small pipelines on one real broker, and act as its other users and its operators would. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class OnOneBroker {
    static final String LEVEL = "series: [{model: {type: local-level, processSd: 1, noiseSd: 2}, filter: kalman}]\n";

    Path folder;
    TestBroker broker;
    Admin admin;
    Producer<String, String> producer;

    @BeforeAll
    void startBroker(@TempDir Path temporary) {
        folder = temporary;
        broker = TestBroker.start(folder);
        admin = Admin.create(Map.of("bootstrap.servers", broker.address()));
        producer = newProducer();
    }

    @AfterAll
    void stopBroker() {
        producer.close();
        admin.close();
        broker.close();
    }

    /** A pipeline that reads the topic NAME-in. */
    Deployment deploy(String name, String yaml) throws IOException {
        return new Deployment(folder, broker.address(), name, name + "-in", yaml);
    }

    Producer<String, String> newProducer() {
        return new KafkaProducer<>(
                Map.of("bootstrap.servers", broker.address(), "max.in.flight.requests.per.connection", 1),
                new StringSerializer(),
                new StringSerializer());
    }

    static <T> T done(Future<T> future) {
        return assertThat(future).succeedsWithin(Child.PATIENCE).actual();
    }

    void createTopic(String name, int partitions, Map<String, String> settings) {
        done(admin.createTopics(List.of(new NewTopic(name, partitions, (short) 1).configs(settings)))
                .all());
    }

    void recreate(String topic) {
        done(admin.deleteTopics(List.of(topic)).all());
        await().atMost(Child.PATIENCE)
                .pollDelay(Duration.ZERO)
                .ignoreExceptions()
                .untilAsserted(() -> createTopic(topic, 4, Map.of()));
        producer.close();
        producer = newProducer();
    }

    /** Sends the numbered ticks of one fixed sequence. They have no time of their own, so a repeat would be taken. */
    void send(String topic, int partition, String series, int from, int to) {
        IntStream.range(from, to)
                .mapToObj(step ->
                        producer.send(new ProducerRecord<>(topic, partition, series, "{\"value\": " + step + "}")))
                .toList()
                .forEach(OnOneBroker::done);
    }

    /** One field of each estimate of a series. */
    static List<String> column(List<String> estimates, String field) {
        return estimates.stream()
                .map(json -> new Board.Entry(0, json, List.of(), 0).fields().get(field))
                .toList();
    }

    /** The values that {@link #send} sent, as a series' estimates show them. */
    static List<Integer> observed(List<String> estimates) {
        return estimates.stream()
                .map(json -> Integer.valueOf(json.replaceFirst(".*\"observed\":\\[(\\d+).*", "$1")))
                .toList();
    }

    static List<Integer> range(int from, int to) {
        return IntStream.range(from, to).boxed().toList();
    }

    /** Runs the pipeline through the first ticks of the series "s", and stops it. */
    void runAndStop(Deployment deployment, int ticks) {
        Child service = deployment.launch("a").awaitOutput("is running");
        send(deployment.input(), 0, "s", 0, ticks);
        deployment.awaitCount(ticks);
        assertThat(service.stop()).isZero();
    }
}
