package dev.undercurrent.topology.internal.pacing;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.errors.InvalidTimestampException;
import org.junit.jupiter.api.Test;

class TransactionAttemptTest {
    private final Exception tooOld =
            new InvalidTimestampException("Timestamp 1 of message with offset 0 is out of range");

    private final StreamThreads threads = new StreamThreads();
    private final StreamThreadState thread = ofClient("app-StreamThread-1-producer");

    private StreamThreadState ofClient(String id) {
        return threads.ofClient(Map.of("client.id", id));
    }

    private static ProducerRecord<byte[], byte[]> to(String topic) {
        return new ProducerRecord<>(topic, new byte[10]);
    }

    @Test
    void theSendsThatAnAbortFailsAreNeitherTheCauseNorALesson() {
        assertThat(thread.attempt().failed(to("shuffle"), tooOld)).isTrue();
        assertThat(thread.attempt().failed(to("changelog"), tooOld)).isFalse();

        assertThat(thread.attempt().cause())
                .contains("the broker refuses a record for shuffle: " + tooOld.getMessage());
        assertThat(thread.attempt().mayPass(0)).isFalse();
    }

    @Test
    void aRefusalIsNotBlamedOnAnotherThreadOrALaterTransaction() {
        TransactionAttempt attempt = thread.attempt();
        attempt.failed(to("shuffle"), tooOld);

        assertThat(ofClient("app-StreamThread-1-consumer").attempt().cause()).isPresent();
        assertThat(ofClient("app-StreamThread-2-producer").attempt().cause()).isEmpty();
        thread.begin(0);
        attempt.failed(to("changelog"), tooOld);
        assertThat(thread.attempt().cause()).isEmpty();
    }

    @Test
    void aDemandThatIsLearnedMeanwhileExcusesARefusalOnce() {
        assertThat(thread.attempt().mayPass(1)).isFalse();
        thread.attempt().failed(to("out"), tooOld);
        assertThat(thread.attempt().mayPass(1)).isTrue();

        thread.begin(1);
        thread.attempt().failed(to("out"), tooOld);
        assertThat(thread.attempt().mayPass(1)).isFalse();
    }

    @Test
    void aThreadThatTakesAnEndedOnesNameStartsAfresh() {
        thread.attempt().failed(to("out"), tooOld);
        threads.forget(thread);

        assertThat(ofClient("app-StreamThread-1-producer").attempt().cause()).isEmpty();
    }
}
