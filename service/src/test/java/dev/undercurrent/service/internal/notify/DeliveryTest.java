package dev.undercurrent.service.internal.notify;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.undercurrent.filters.Incident;
import java.io.IOException;
import java.time.Duration;
import java.util.Base64;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Retries, restarts and refusals, as a webhook sees them. */
class DeliveryTest {
    private Rig rig;

    @BeforeEach
    void start() throws IOException, InterruptedException {
        rig = new Rig("webhook");
        rig.start();
    }

    @AfterEach
    void stop() {
        rig.close();
    }

    @Test
    void eachRecordIsPostedAsItIsAndNotAgainAfterARestart() throws InterruptedException {
        Incident opened = rig.open("a", rig.now);
        rig.passSeconds(1);
        rig.start();
        rig.close(opened, rig.now);
        rig.passSeconds(1);

        assertThat(rig.tried)
                .extracting(Rig.Request::body)
                .isEqualTo(rig.topic.stream()
                        .map(record -> new String(record.value(), UTF_8))
                        .toList());
        assertThat(rig.tried.get(0).uri()).isEqualTo("/hook/?a=b");
        assertThat(rig.tried.get(0).headers().getFirst("Authorization"))
                .isEqualTo("Basic " + Base64.getEncoder().encodeToString("ann:p@ss".getBytes(UTF_8)));
    }

    @ParameterizedTest
    @ValueSource(ints = {307, 401, 403, 404, 503})
    void aReceiverThatFailsForHoursLosesNothingEvenAcrossARestart(int status) throws InterruptedException {
        rig.status = body -> status;
        rig.answerHeaders.put("Location", "/elsewhere");
        rig.close(rig.open("a", rig.now), rig.now);
        rig.pass(Duration.ofHours(1));
        rig.open("b", rig.now);
        rig.pass(Duration.ofHours(1));
        rig.start();
        assertThat(rig.gauge("waiting")).isEqualTo(3);
        assertThat(rig.count("failed")).isEqualTo(1);

        rig.status = body -> 200;
        rig.passSeconds(1);

        assertThat(rig.heard()).containsExactly("a open", "a closed", "b open");
        assertThat(rig.tried).allMatch(request -> request.uri().startsWith("/hook"));
        assertThat(rig.gauge("waiting")).isZero();
        assertThat(rig.count("sent")).isEqualTo(3);
    }

    @Test
    void triesBackOffAndObeyRetryAfter() throws InterruptedException {
        rig.status = body -> 503;
        rig.open("a", rig.now);
        rig.pass(Duration.ZERO);
        rig.passSeconds(30);
        rig.answerHeaders.put("Retry-After", "40");
        rig.passSeconds(60);

        assertThat(rig.tried)
                .extracting(request -> Duration.between(Rig.START, request.at()).toSeconds())
                .containsExactly(0L, 1L, 3L, 7L, 15L, 30L, 45L, 85L);
    }

    @Test
    void aRefusedRecordAndOneThatIsNoIncidentAreSkipped() throws InterruptedException {
        rig.status = body -> body.contains("bad") ? 400 : 200;
        rig.open("bad", rig.now);
        rig.write("{]".getBytes(UTF_8));
        rig.write("{\"id\": 3}".getBytes(UTF_8));
        rig.open("good", rig.now);
        rig.passSeconds(1);

        assertThat(rig.heard()).containsExactly("good open");
        assertThat(rig.count("refused")).isEqualTo(3);
    }

    @Test
    void aPartitionThatIsTakenAwayIsLeftToItsNextOwner() throws InterruptedException {
        rig.status = body -> 503;
        rig.open("a", rig.now);
        rig.passSeconds(1);
        rig.revoke();
        rig.status = body -> 200;
        rig.passSeconds(20);
        assertThat(rig.taken).isEmpty();

        rig.assign();

        assertThat(rig.heard()).containsExactly("a open");
    }

    @Test
    void whatCouldNotBeCommittedIsSentAgain() throws InterruptedException {
        rig.commitsFail = true;
        rig.open("a", rig.now);
        rig.passSeconds(1);
        rig.start();

        assertThat(rig.heard()).containsExactly("a open", "a open");
    }
}
