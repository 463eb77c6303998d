package dev.undercurrent.service.internal.notify;

import static org.assertj.core.api.Assertions.assertThat;

import dev.undercurrent.filters.Event;
import dev.undercurrent.filters.Incident;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Which incidents are too old to be sent. */
class HistoryTest {
    private static final Duration MINUTE = Duration.ofMinutes(1);
    private static final Duration DAY = Duration.ofDays(1);
    private static final Instant YESTERDAY = Rig.START.minus(DAY);

    private Rig rig;

    @BeforeEach
    void prepare() throws IOException {
        rig = new Rig("webhook");
    }

    @AfterEach
    void stop() {
        rig.close();
    }

    /** Ten ticks arrive at once, of which the last is one interval before {@code time}. */
    private void ticksBefore(String series, Instant time, Duration interval) {
        for (int back = 10; back > 0; back--) {
            rig.tick(series, time.minus(interval.multipliedBy(back)));
        }
    }

    private Incident backfill(String series) {
        ticksBefore(series, YESTERDAY, MINUTE);
        return rig.open(series, YESTERDAY);
    }

    @Test
    void aBackfillPagesNobodyHoweverLongItPausesAndWhateverClosesIt() throws InterruptedException {
        rig.start();
        Incident recovers = backfill("a");
        Incident expires = backfill("b");
        rig.passSeconds(60);
        rig.pass(Duration.ofHours(1));
        rig.start();
        rig.passSeconds(20);
        assertThat(rig.gauge("held")).isEqualTo(2);
        rig.close(recovers, YESTERDAY.plus(MINUTE));
        rig.close(expires, YESTERDAY, Incident.Reason.EXPIRED);
        rig.passSeconds(20);

        assertThat(rig.tried).isEmpty();
        assertThat(rig.count("history")).isEqualTo(4);
        assertThat(rig.gauge("held")).isZero();
    }

    @Test
    void anOldIncidentIsSentOnceWhenItsSeriesCatchesUpAndSoIsItsClosing() throws InterruptedException {
        rig.start();
        backfill("before");
        Incident lasting = backfill("a");
        backfill("after");
        rig.passSeconds(20);
        ticksBefore("a", rig.now, MINUTE);
        rig.passSeconds(15);
        assertThat(rig.heard()).containsExactly("a open");

        rig.pass(DAY);
        rig.start();
        rig.passSeconds(15);
        rig.close(lasting, Rig.START, Incident.Reason.RESET);
        rig.passSeconds(1);

        assertThat(rig.heard()).containsExactly("a open", "a closed");
        assertThat(rig.gauge("held")).isEqualTo(2);
    }

    @Test
    void aClosingThatIsReadJustAfterTheSeriesHasCaughtUpStillCounts() throws InterruptedException {
        rig.start();
        Incident old = backfill("a");
        ticksBefore("a", rig.now, MINUTE);
        rig.passSeconds(2);
        rig.close(old, YESTERDAY.plus(MINUTE), Incident.Reason.RECOVERED);
        rig.passSeconds(20);

        assertThat(rig.tried).isEmpty();
    }

    @Test
    void anOldIncidentThatEndsInThePresentIsSentWhole() throws InterruptedException {
        rig.start();
        Incident old = backfill("a");
        ticksBefore("a", rig.now, MINUTE);
        rig.close(old, rig.now);
        rig.passSeconds(1);

        assertThat(rig.heard()).containsExactly("a open", "a closed");
    }

    @Test
    void aNewReceiverGetsOnlyWhatIsStillOpen() throws InterruptedException {
        rig.now = YESTERDAY;
        ticksBefore("over", rig.now, MINUTE);
        rig.close(rig.open("over", rig.now), rig.now);
        rig.close(rig.opening("compacted", Event.Kind.ANOMALY, rig.now), rig.now);
        rig.close(rig.write(rig.opening("back", Event.Kind.SILENT, rig.now), Map.of()), rig.now);
        rig.write(rig.opening("silent", Event.Kind.SILENT, rig.now), Map.of());
        rig.open("lasting", rig.now);
        rig.now = Rig.START;
        ticksBefore("lasting", rig.now, MINUTE);
        rig.start();
        rig.passSeconds(15);

        assertThat(rig.heard()).containsExactlyInAnyOrder("silent open", "lasting open");
    }

    @Test
    void aDailySeriesIsNewsADayAndAHalfLateEvenIfTheReceiverWasDownUntilItClosed() throws InterruptedException {
        rig.start();
        Instant midnight = YESTERDAY.truncatedTo(ChronoUnit.DAYS);
        ticksBefore("a", midnight, DAY);
        rig.open("a", midnight);
        rig.pass(Duration.ZERO);
        assertThat(rig.heard()).containsExactly("a open");

        Incident missed = rig.open("b", midnight);
        rig.now = rig.now.plus(DAY);
        rig.close(missed, midnight.plus(DAY));
        rig.now = rig.now.plus(Duration.ofDays(3));
        rig.clearBoard();
        rig.start();

        assertThat(rig.heard()).containsExactly("a open", "b open", "b closed");
    }

    @Test
    void aFeedThatIsAlwaysHoursLateIsNews() throws InterruptedException {
        rig.start();
        Duration late = Duration.ofHours(5);
        for (int tick = 0; tick < 2; tick++) {
            rig.tick("a", rig.now.minus(late));
            rig.pass(MINUTE);
        }
        rig.open("a", rig.now.minus(late));
        rig.pass(Duration.ZERO);

        assertThat(rig.heard()).containsExactly("a open");
    }

    @Test
    void aPauseOfOneIntervalInABackfillIsNoSteadyPace() throws InterruptedException {
        rig.start();
        Incident old = backfill("a");
        rig.pass(MINUTE);
        rig.close(old, YESTERDAY.plus(MINUTE));
        rig.passSeconds(20);

        assertThat(rig.tried).isEmpty();
    }

    @Test
    void aSilenceIsNewsHoweverOldItsLastTick() throws InterruptedException {
        rig.start();
        rig.write(rig.opening("a", Event.Kind.SILENT, YESTERDAY), Map.of());
        rig.pass(Duration.ZERO);

        assertThat(rig.heard()).containsExactly("a open");
    }

    @Test
    void aHoleInOldDataIsNotTakenForItsInterval() throws InterruptedException {
        rig.start();
        ticksBefore("a", YESTERDAY.minus(Duration.ofDays(30)), MINUTE);
        rig.open("a", YESTERDAY);
        rig.passSeconds(20);

        assertThat(rig.tried).isEmpty();
    }
}
