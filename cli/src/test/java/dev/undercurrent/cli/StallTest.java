package dev.undercurrent.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.undercurrent.service.internal.cluster.EmbeddedBroker;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A service that commits nothing, on a broker that does not create topics. */
@Tag("slow")
class StallTest {
    @Test
    void aDeletedOutputTopicIsNamedAndNoTickIsLostWhileAnIdleServiceStaysReady(@TempDir Path folder)
            throws IOException {
        try (EmbeddedBroker broker = new EmbeddedBroker(
                        folder, TestPorts.next(), "the port", Map.of("auto.create.topics.enable", "false"));
                Admin admin = Admin.create(Map.of("bootstrap.servers", broker.address()));
                Producer<String, String> aborting = new KafkaProducer<>(
                        Map.of("bootstrap.servers", broker.address(), "transactional.id", "upstream"),
                        new StringSerializer(),
                        new StringSerializer());
                Deployment idle = new Deployment(folder, broker.address(), "idle", "idle-in", OnOneBroker.LEVEL);
                Deployment stuck = new Deployment(folder, broker.address(), "stuck", "stuck-in", OnOneBroker.LEVEL)) {
            Child idleService = idle.launch("a");
            Child service = stuck.launch("a");
            String url = Http.url(service);
            String idleUrl = Http.url(idleService);
            // These offsets hold no record, and nobody need commit them.
            aborting.initTransactions();
            aborting.beginTransaction();
            OnOneBroker.done(aborting.send(new ProducerRecord<>("idle-in", "s", "1")));
            aborting.abortTransaction();
            Commands.pipe("value\n1\n", "send", "-c", stuck.config(), "-");
            stuck.awaitCount(1);

            OnOneBroker.done(admin.deleteTopics(List.of("stuck-out")).all());
            Commands.pipe("value\n2\n3\n", "send", "-c", stuck.config(), "-");
            service.awaitOutput("The service is stalled");
            HttpResponse<String> ready = Http.get(url + "/ready");
            assertThat(ready.statusCode()).isEqualTo(503);
            assertThat(ready.body()).contains("stuck-in", "The topic stuck-out does not exist");
            assertThat(Http.metric(url, "undercurrent_stalled")).isEqualTo(1);

            OnOneBroker.done(admin.createTopics(List.of(new NewTopic("stuck-out", 4, (short) 1)))
                    .all());
            service.awaitOutput("no longer stalled");
            await().atMost(Child.PATIENCE).until(() -> Http.get(url + "/ready").statusCode() == 200);
            try (Deployment fresh = new Deployment(folder, broker.address(), "stuck", "stuck-in", OnOneBroker.LEVEL)) {
                assertThat(fresh.finish(2).values().stream().map(OnOneBroker::observed))
                        .contains(List.of(2, 3));
            }
            assertThat(Http.get(idleUrl + "/ready").statusCode()).isEqualTo(200);
            assertThat(idleService.output()).doesNotContain("stalled");
        }
    }
}
