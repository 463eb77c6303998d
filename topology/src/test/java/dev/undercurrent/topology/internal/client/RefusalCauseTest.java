package dev.undercurrent.topology.internal.client;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.CompletableFuture;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.errors.InvalidTimestampException;
import org.junit.jupiter.api.Test;

class RefusalCauseTest {
    private static final String TOO_OLD = "Timestamp 1 of message with offset 0 is out of range";

    private final Refusals refusals = new Refusals(new TopicDemands("shuffle", "bad"));

    private static ProducerRecord<byte[], byte[]> to(String topic) {
        return new ProducerRecord<>(topic, new byte[10]);
    }

    @Test
    void theSendsThatAnAbortFailsAreNeitherTheCauseNorALesson() {
        Refusals.Attempt attempt = refusals.attempt();
        attempt.failed(to("shuffle"), new InvalidTimestampException(TOO_OLD));
        attempt.failed(to("changelog"), new InvalidTimestampException(TOO_OLD));

        assertThat(refusals.cause()).contains("the broker refuses a record for shuffle: " + TOO_OLD);
        assertThat(refusals.mayPass()).isFalse();
    }

    @Test
    void aRefusalIsNotBlamedOnAnotherThreadOrALaterTransaction() {
        Refusals.Attempt attempt = refusals.attempt();
        attempt.failed(to("shuffle"), new InvalidTimestampException(TOO_OLD));
        assertThat(CompletableFuture.supplyAsync(refusals::cause).join()).isEmpty();

        refusals.begin();
        attempt.failed(to("changelog"), new InvalidTimestampException(TOO_OLD));
        assertThat(refusals.cause()).isEmpty();
    }

    @Test
    void aDemandThatOneThreadLearnsExcusesAnotherOnce() {
        Refusals.Attempt attempt = refusals.attempt();
        CompletableFuture.runAsync(() -> refusals.attempt().failed(to("out"), new InvalidTimestampException(TOO_OLD)))
                .join();
        assertThat(refusals.mayPass()).isFalse();
        attempt.failed(to("out"), new InvalidTimestampException(TOO_OLD));
        assertThat(refusals.mayPass()).isTrue();

        refusals.begin();
        refusals.attempt().failed(to("out"), new InvalidTimestampException(TOO_OLD));
        assertThat(refusals.mayPass()).isFalse();
    }
}
