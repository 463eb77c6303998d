package dev.undercurrent.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Offsets and ticks that the cluster deletes, and groups that belong to others. */
@Tag("slow")
class OffsetsTest extends OnOneBroker {
    private void expireOffsets(String group) {
        await().atMost(Child.PATIENCE)
                .ignoreExceptions()
                .until(() -> admin.deleteConsumerGroups(List.of(group)).all().get() == null);
    }

    @Test
    void aSecondPipelineWithTheSameIdIsRefusedWhileTheFirstRunsAfterItStopsAndAfterItsOffsetsExpire()
            throws IOException {
        try (Deployment first = deploy("taken", LEVEL);
                Deployment second = new Deployment(folder, broker.address(), "taken", "other-in", LEVEL)) {
            first.configure(LEVEL, "", "");
            Child running = first.launch("a").awaitOutput("is running");
            send("taken-in", 0, "s", 0, 5);
            first.awaitCount(5);
            second.configure(LEVEL, "", "");
            for (Runnable change : List.<Runnable>of(() -> {}, running::stop, () -> expireOffsets("taken"))) {
                change.run();
                Child refused = second.launch("b");
                assertThat(refused.awaitExit()).isEqualTo(2);
                assertThat(refused.output())
                        .contains("reads taken-in, but topics.input is other-in", "kafka.application.id");
            }
            assertThat(done(admin.listTopics().names())).doesNotContain("other-in");

            second.configure(LEVEL, "formerInput: taken-in", "");
            send("taken-in", 0, "s", 5, 7);
            done(admin.alterConsumerGroupOffsets(
                            "taken", Map.of(new TopicPartition("taken-in", 0), new OffsetAndMetadata(5)))
                    .all());
            assertThat(second.launch("b").awaitOutput("is running").output())
                    .contains("Up to 2 ticks in the former input taken-in");
            send("other-in", 0, "s", 5, 8);
            assertThat(column(second.finish(8).get("s"), "step")).endsWith("5", "6", "7");
        }
    }

    @Test
    void ticksThatWereDeletedUnreadAreLoggedAndCountedEvenInAPartitionThatHadNoneBefore() throws IOException {
        try (Deployment deployment = deploy("lossy", LEVEL)) {
            runAndStop(deployment, 20);
            send("lossy-in", 0, "s", 20, 110);
            send("lossy-in", 1, "t", 0, 7);
            done(admin.deleteRecords(Map.of(
                            new TopicPartition("lossy-in", 0),
                            RecordsToDelete.beforeOffset(100),
                            new TopicPartition("lossy-in", 1),
                            RecordsToDelete.beforeOffset(7)))
                    .all());

            Child second = deployment.launch("a");
            assertThat(observed(deployment.finish(30).get("s")))
                    .endsWith(range(100, 110).toArray(Integer[]::new));
            assertThat(second.output())
                    .contains("Offsets 20 to 99 of lossy-in-0 were deleted", "Offsets 0 to 6 of lossy-in-1");
            assertThat(Http.metric(Http.url(second), "undercurrent_lost_records_total"))
                    .isEqualTo(87);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 2})
    void afterItsOffsetsExpireItGoesOnFromWhereItsStateLeftOff(int repartition) throws IOException {
        String name = "expired" + repartition;
        try (Deployment deployment = deploy(name, LEVEL)) {
            deployment.configure(LEVEL, "repartition: " + repartition, "");
            Child first = deployment.launch("a").awaitOutput("is running");
            send(name + "-in", 3, "quiet", 0, 10);
            deployment.awaitCount(10);
            send(name + "-in", 1, "s", 0, 3000);
            deployment.awaitCount(3010);
            assertThat(first.stop()).isZero();
            expireOffsets(name);
            send(name + "-in", 1, "s", 3000, 3005);

            Child second = deployment.launch("b");
            Map<String, List<String>> committed = deployment.finish(3015);
            assertThat(observed(committed.get("s"))).isEqualTo(range(0, 3005));
            assertThat(observed(committed.get("quiet"))).isEqualTo(range(0, 10));
            assertThat(second.output()).contains("offset in " + name + "-in-1 has expired");
        }
    }

    @Test
    void anInputThatWasCreatedAgainIsReadFromItsStart() throws IOException {
        try (Deployment deployment = deploy("again", LEVEL)) {
            runAndStop(deployment, 10);
            recreate("again-in");
            send("again-in", 0, "s", 10, 30);

            Child second = deployment.launch("a");
            assertThat(observed(deployment.finish(30).get("s"))).isEqualTo(range(0, 30));
            assertThat(second.output()).contains("again-in was deleted and created again");
        }
    }

    /** The first release kept no positions in its state, and at-least-once keeps none now. */
    @Test
    void stateThatDoesNotSayHowFarItHasReadIsNotFedTwice() throws IOException {
        try (Deployment deployment = deploy("unplaced", LEVEL)) {
            deployment.configure(LEVEL, "", "processing.guarantee: at_least_once");
            runAndStop(deployment, 10);
            expireOffsets("unplaced");
            deployment.configure(LEVEL, "", "");

            Child refused = deployment.launch("a");
            assertThat(refused.awaitExit()).isEqualTo(2);
            assertThat(refused.output()).contains("ticks would be applied twice", "--reset-offsets");

            done(admin.alterConsumerGroupOffsets(
                            "unplaced", Map.of(new TopicPartition("unplaced-in", 0), new OffsetAndMetadata(10)))
                    .all());
            send("unplaced-in", 0, "s", 10, 12);
            deployment.launch("a");
            assertThat(observed(deployment.finish(12).get("s"))).isEqualTo(range(0, 12));
        }
    }

    @Test
    void anOffsetBeyondTheEndDoesNotSendItBackToTheStart() throws IOException {
        try (Deployment deployment = deploy("short", LEVEL)) {
            runAndStop(deployment, 10);
            done(admin.alterConsumerGroupOffsets(
                            "short", Map.of(new TopicPartition("short-in", 0), new OffsetAndMetadata(15)))
                    .all());

            deployment.launch("a").awaitOutput("cut short-in-0 short, from offset 15 to 10");
            send("short-in", 0, "s", 10, 12);
            assertThat(observed(deployment.finish(12).get("s"))).isEqualTo(range(0, 12));
        }
    }

    /** Streams stops if it looks while the topic is away, and a supervisor then starts it again. */
    @Test
    void anInputThatIsCreatedAgainUnderARunningServiceIsReadFromItsStart() throws IOException {
        try (Deployment deployment = deploy("under", LEVEL)) {
            AtomicReference<Child> service =
                    new AtomicReference<>(deployment.launch("a").awaitOutput("is running"));
            send("under-in", 0, "s", 0, 10);
            deployment.awaitCount(10);
            recreate("under-in");
            send("under-in", 0, "s", 10, 13);
            send("under-in", 1, "t", 0, 3);

            await().atMost(Child.PATIENCE).until(() -> {
                if (!service.get().alive()) {
                    assertThat(service.getAndSet(deployment.launch("a")).output())
                            .contains("has been deleted. A restart");
                }
                return deployment.count() >= 16;
            });
            assertThat(observed(deployment.finish(16).get("s"))).isEqualTo(range(0, 13));
        }
    }
}
