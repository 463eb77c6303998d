package dev.undercurrent.filters.internal.fit.backtest.incidents;

import static org.assertj.core.api.Assertions.assertThat;

import dev.undercurrent.filters.Tick;
import dev.undercurrent.filters.internal.fit.backtest.Timeline;
import java.time.Duration;
import java.time.Instant;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The rule that matches alarms to labels, on a week of ticks that are ten minutes apart. */
class LabelledIncidentsTest {
    private static final int TICKS = 7 * 24 * 6;
    private static final Instant START = Instant.parse("2024-03-04T00:00:00Z");
    private static final Timeline WEEK = timeline(START);
    private static final Tolerance THREE_TICKS = new Tolerance(3, Optional.empty());

    private static Timeline timeline(Instant start) {
        return new Timeline(IntStream.range(0, TICKS)
                .mapToObj(t -> Tick.of(0).at(start.plusSeconds(600L * t)))
                .toList());
    }

    /** From pairs such as "10-12 20-20". */
    private static List<Alarm> spans(String text) {
        return Pattern.compile("(\\d+)-(\\d+)")
                .matcher(text)
                .results()
                .map(span -> new Alarm(Integer.parseInt(span.group(1)), Integer.parseInt(span.group(2))))
                .toList();
    }

    private static BitSet ticks(String text) {
        BitSet ticks = new BitSet();
        spans(text).forEach(span -> ticks.set(span.opened(), span.closed() + 1));
        return ticks;
    }

    @ParameterizedTest(name = "{0}")
    @CsvSource({
        "a page inside, 200-210, 204-220, 1, 0, 0, 4",
        "a page at the earliest, 200-210, 197-198, 1, 0, 0, 0",
        "a page at the latest, 200-210, 213-220, 1, 0, 0, 13",
        "a page too early, 200-210, 196-200, 0, 1, 1, NaN",
        "a page too late, 200-210, 214-220, 0, 1, 1, NaN",
        "a second page is neither found nor false, 200-210, 201-203 208-220, 1, 0, 0, 1",
        "labels six apart are one, 200-200 206-206, 206-210, 1, 0, 0, 6",
        "labels seven apart are two, 200-200 207-207, 207-210, 1, 1, 0, 0",
        "an incident that is already open, 200-210, 150-201, 1, 0, 0, 0",
        "one that never closes finds only one, 200-210 300-310, 150-1008, 1, 1, 0, 0",
        "nor does one that has found another, 200-210 300-310, 202-400, 1, 1, 0, 2",
        "the warm-up has no misses and no false alarms, 20-30, 60-70, 0, 0, 0, NaN",
        "a late page for a label of the warm-up is not false, 90-99, 101-110, 0, 0, 0, NaN",
        "a label that outlasts the warm-up is scored, 95-105, 96-110, 1, 0, 0, 1",
        "a muted label is not scored, 510-520, 0-0, 0, 0, 0, NaN",
        "the delay starts when the mute ends, 590-620, 602-630, 1, 0, 0, 2",
        "a mute inside a label leaves it one, 490-620, 491-630, 1, 0, 0, 1"
    })
    void alarmsAreMatchedToLabels(
            String behaviour, String labels, String alarms, int found, int missed, int falseAlarms, double delay) {
        AlarmScore score =
                new LabelledIncidents(WEEK, ticks(labels), ticks("500-599"), 100, THREE_TICKS).score(spans(alarms));

        assertThat(List.of(score.found(), score.missed(), score.falseAlarms()))
                .as(behaviour)
                .containsExactly(found, missed, falseAlarms);
        assertThat(List.of(score.medianDelay(AlarmScore.Delay::ticks), score.worstDelay(AlarmScore.Delay::seconds)))
                .containsExactly(delay, 600 * delay);
    }

    @Test
    void aToleranceInTimeReachesAsFarAsItSays() {
        Tolerance hour = new Tolerance(0, Optional.of(Duration.ofHours(1)));
        LabelledIncidents labels = new LabelledIncidents(WEEK, ticks("200-200 300-300"), new BitSet(), 0, hour);

        assertThat(labels.score(spans("194-195 306-307")).found()).isEqualTo(2);
        assertThat(labels.score(spans("193-195 307-308")).falseAlarms()).isEqualTo(2);
    }

    @Test
    void theWarmUpAndMutedTimeAreLeftOutOfRatesAndShares() {
        AlarmScore score = new LabelledIncidents(WEEK, new BitSet(), ticks("756-1007"), 252, THREE_TICKS)
                .score(spans("200-315 693-900"));

        assertThat(score.pages()).isEqualTo(1);
        assertThat(score.time().weeks()).isEqualTo(0.5);
        assertThat(score.shareInIncident()).isEqualTo(0.25);
    }

    @Test
    void seriesThatRunAtTheSameTimeShareTheirWeeks() {
        AlarmScore all = AlarmScore.pooled(Stream.of(0, 84, 1000)
                .map(hours -> timeline(START.plus(Duration.ofHours(hours))))
                .map(timeline -> new LabelledIncidents(timeline, ticks("10-11 50-51"), new BitSet(), 0, THREE_TICKS))
                .map(labels -> labels.score(spans("11-12 80-81 90-91 95-96")))
                .toList());

        assertThat(all.time().weeks()).isEqualTo(2.5);
        assertThat(all.time().seriesWeeks()).isEqualTo(3);
        assertThat(List.of(all.precision(), all.recall(), all.f1())).containsExactly(0.25, 0.5, 1 / 3.0);
    }
}
