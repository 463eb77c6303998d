package dev.undercurrent.filters;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.undercurrent.filters.internal.io.settings.Hours;
import dev.undercurrent.filters.internal.model.catalog.Feed;
import dev.undercurrent.filters.spec.Models;
import java.time.DayOfWeek;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Planned work: a muted tick raises nothing and teaches nothing. */
class MuteTest {
    /** A Monday. */
    private static final Instant START = Instant.parse("2024-03-04T00:00:00Z");

    private static final String LEVEL = "model: {type: local-level, processSd: 0.1, noiseSd: 1}";
    private static final String MUTE = "mute: [{from: '2024-03-04T10:00:00Z', to: '2024-03-04T11:00:00Z'}]";

    /** A tick a minute, of which those from 600 until 660 are muted and have this value. */
    private static List<Tick> ticks(double whileMuted) {
        SplittableRandom random = new SplittableRandom(1);
        return IntStream.range(0, 700)
                .mapToObj(t -> Tick.of(t >= 600 && t < 660 ? whileMuted : 20 + random.nextGaussian())
                        .at(START.plusSeconds(60L * t)))
                .toList();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"model: auto-level", LEVEL + ", filter: kalman", LEVEL + ", filter: {type: sir, particles: 100}"
            })
    void aMutedTickIsPublishedAndOtherwiseCountsAsMissing(String rule) {
        String events = "events: {above: 30}";
        List<Estimate> muted = Runs.feed(new Series("a", Runs.rule(rule, events, MUTE)), ticks(500));
        List<Estimate> missing = Runs.feed(new Series("a", Runs.rule(rule, events)), ticks(Double.NaN));
        assertThat(muted.stream().map(Estimate::state))
                .containsExactlyElementsOf(missing.stream().map(Estimate::state).toList());
        assertThat(muted.subList(600, 700))
                .allMatch(estimate -> estimate.incidents().isEmpty());
        assertThat(muted)
                .filteredOn(Estimate::muted)
                .hasSize(60)
                .allMatch(estimate ->
                        estimate.observed()[0] == 500 && estimate.surprise().isEmpty());
    }

    @Test
    void theFirstDifferenceAfterwardsStartsFromTheLastMutedValue() {
        Rule rule = Runs.rule(LEVEL, "filter: kalman, transform: difference", MUTE);
        List<Tick> ticks = IntStream.range(0, 700)
                .mapToObj(t -> Tick.of(3.0 * t).at(START.plusSeconds(60L * t)))
                .toList();
        assertThat(Runs.feed(new Series("a", rule), ticks).get(660).observed()).containsExactly(3);
    }

    @Test
    void anOpenIncidentNeitherClosesNorReopensWhileMuted() {
        Series series = new Series("a", Runs.rule(LEVEL, "filter: kalman, events: {sensitivity: 0, above: 10}", MUTE));
        List<Incident> records = new ArrayList<>();
        series.onIncident(records::add);
        Runs.feed(series, ticks(0));
        assertThat(records)
                .filteredOn(record -> record.kind() == Event.Kind.ABOVE)
                .hasSize(1);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "hours: Sun 02:00-03:00 | 2024-03-10T02:00:00Z | 2024-03-10T03:00:00Z",
                "hours: 'Fri-Mon 22:00-06:00' | 2024-03-05T05:59:59Z | 2024-03-06T05:00:00Z",
                "hours: 'saturday, Sun' | 2024-03-10T23:59:59Z | 2024-03-11T00:00:00Z",
                "hours: '9:30-24:00' | 2024-03-06T23:59:59Z | 2024-03-06T09:29:59Z",
                "hours: Mon 09:00-10:00, zone: America/New_York | 2024-03-11T13:30:00Z | 2024-03-04T13:30:00Z",
                "hours: Mon, to: '2024-03-10' | 2024-03-04T12:00:00Z | 2024-03-11T12:00:00Z",
                "from: '2024-03-04', to: '2024-03-04 18:00', zone: Asia/Tokyo | 2024-03-03T15:00:00Z | 2024-03-04T09:00:00Z",
                "from: '2024-03-04T01:00:00+01:00', to: '2024-03-05', zone: Asia/Tokyo | 2024-03-04T00:00:00Z | 2024-03-03T23:59:59Z"
            })
    void anEntryCoversItsTimesAndNoOthers(String entry, Instant inside, Instant outside) {
        Rule rule = Runs.rule(LEVEL, "mute: [{" + entry + "}]");
        for (Rule each : List.of(rule, Rule.of(rule.settings()))) {
            assertThat(each.mutes(inside)).isTrue();
            assertThat(each.mutes(outside)).isFalse();
        }
    }

    @Test
    void hoursFollowTheZoneOfTheInputAlsoInARuleThatIsReadBack() {
        Map<String, Object> entry = new LinkedHashMap<>(Runs.settings(LEVEL, "mute: [{hours: '02:00-03:00'}]"));
        entry.put(Feed.KEY, new Feed(ZoneId.of("Europe/Paris"), List.of(), List.of(), false));
        assertThat(Rule.of(Rule.of(entry).settings()).mutes(START.plusSeconds(5400)))
                .isTrue();
    }

    @Test
    void theBuilderKeepsEveryPeriod() {
        Rule rule = Rule.builder(Models.autoLevel())
                .mute("Tue", ZoneOffset.UTC)
                .mute(START, START.plusSeconds(60))
                .build();
        assertThat(Stream.of(0, 60, 86_400).map(seconds -> rule.mutes(START.plusSeconds(seconds))))
                .containsExactly(true, false, true);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "[{hours: 'Sun 2am-3am'}] | mute[0].hours is",
                "[{hours: '02:00-02:00'}] | Sun 02:00-03:00",
                "[{hour: Sun}] | hour is not a setting",
                "[{from: '2024-03-04'}] | mute[0].to is missing",
                "[{from: '2024-03-04', to: '2024-03-03'}] | later than from",
                "[{from: soon, to: '2024-03-03'}] | be a time",
                "Sunday | list of mappings"
            })
    void aMistakeIsNamed(String mute, String message) {
        assertThatThrownBy(() -> Runs.rule(LEVEL, "mute: " + mute))
                .isInstanceOf(SettingException.class)
                .hasMessageContaining(message);
    }

    @Property(tries = 100, seed = "1")
    void hoursCoverAsManyMinutesOfAWeekAsTheySay(
            @ForAll DayOfWeek first,
            @ForAll @IntRange(max = 6) int moreDays,
            @ForAll @IntRange(max = 1439) int start,
            @ForAll @IntRange(min = 1, max = 1439) int length) {
        LocalTime from = LocalTime.MIDNIGHT.plusMinutes(start);
        Hours hours = Hours.parse(first + "-" + first.plus(moreDays) + " " + from + "-" + from.plusMinutes(length))
                .orElseThrow();
        LocalDateTime monday = LocalDateTime.ofInstant(START, ZoneOffset.UTC);
        assertThat(IntStream.range(0, 7 * 1440).filter(minute -> hours.contain(monday.plusMinutes(minute))))
                .hasSize((moreDays + 1) * length)
                .contains(1440 * (first.getValue() - 1) + start);
    }

    @Property(tries = 500, seed = "2")
    void noTextMakesTheParserThrow(@ForAll @Chars({'S', 'u', 'n', ' ', '-', ',', ':', '0', '2', '9'}) String text) {
        Hours.parse(text).ifPresent(hours -> assertThat(hours.end()).isGreaterThan(hours.start()));
    }
}
