package dev.undercurrent.filters;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import dev.undercurrent.filters.internal.series.rule.FilterTypes;
import dev.undercurrent.filters.spec.EventsSpec;
import dev.undercurrent.filters.spec.Models;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.TreeSet;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What was expected of each tick, how surprising it was, and the events that follow. */
class EventsTest {
    private static final String LEVEL = "model: {type: local-level, processSd: 0.1, noiseSd: 1}, filter: kalman";

    static Stream<Arguments> pairings() {
        return Examples.ALL.stream()
                .flatMap(model -> new TreeSet<>(FilterTypes.names())
                        .stream()
                                .filter(filter -> Examples.paired(model, filter).isPresent())
                                .map(filter -> Arguments.of(filter, model)));
    }

    @Tag("slow")
    @ParameterizedTest
    @MethodSource("pairings")
    void underEveryFilterTheBandAgreesWithThePitAndChangesNothingElse(String filter, String model) {
        List<double[]> values = Runs.simulate(model, 25, 1).values();
        Rule rule = Examples.paired(model, filter, "events: {}").orElseThrow();
        List<Estimate> found = Runs.run(rule, values);
        List<Estimate> plain = Runs.run(Examples.paired(model, filter).orElseThrow(), values);
        for (int t = 0; t < values.size(); t++) {
            Estimate estimate = found.get(t);
            assertThat(estimate.state()).isEqualTo(plain.get(t).state());
            assertThat(estimate.expected().isEmpty())
                    .as("step " + t)
                    .isEqualTo(estimate.expected().isEmpty() && t < 4);
            for (int c = 0; c < estimate.expected().size(); c++) {
                Marginal band = estimate.expected().get(c);
                double y = estimate.observed()[c];
                // A few particles give only a rough band, and a count's PIT is spread over its own probability.
                assertThat(estimate.pit()[c])
                        .as("step " + t)
                        .isBetween(y > band.upper() ? 0.7 : 0, y < band.lower() ? 0.3 : 1);
                assertThat(Math.abs(estimate.pit()[c] - 0.5) < 0.4999 || y <= band.lower() || y >= band.upper())
                        .as("step " + t)
                        .isTrue();
            }
        }
        Runs.assertRestores(rule, values.stream().limit(8).map(Tick::of).toList());
    }

    @ParameterizedTest
    @CsvSource({"1, 0.498515", "10, 22.817023", "50, 544.665306", "150, 4888.087089"})
    void theBandAndTheSurpriseAreTheKalmanFiltersOwnAcrossAGap(double score, double surprise) {
        Rule rule = Runs.rule(
                "model: {type: local-level, processSd: 0.5, noiseSd: 2, initialMean: 10, initialSd: 2}, filter: kalman, interval: 1s, expected: true");
        // After the first value the level is 11 with variance 2. Twelve steps add 3, and the noise 4.
        List<Estimate> found = Runs.feed(
                new Series("a", rule),
                List.of(
                        Tick.of(12).at(Instant.EPOCH),
                        Tick.of(11 + 3 * score).at(Instant.ofEpochSecond(12)),
                        Tick.of().at(Instant.ofEpochSecond(13))));
        assertThat(found.get(0).expected().get(0).sd()).isCloseTo(Math.sqrt(8), within(1e-9));
        assertThat(found.get(1).expected().get(0).mean()).isCloseTo(11, within(1e-9));
        assertThat(found.get(1).expected().get(0).sd()).isCloseTo(3, within(1e-9));
        assertThat(found.get(1).surprise().orElseThrow()).isCloseTo(surprise, within(1e-5));
        assertThat(found.get(2).expected()).hasSize(1);
        assertThat(found.get(2).surprise()).isEmpty();
    }

    @Test
    void aRuleThatDoesNotAskKeepsItsFields() {
        assertThat(Runs.rule(LEVEL).fields()).noneMatch(path -> path.matches("expected.*|surprise"));
        assertThat(Runs.rule(LEVEL, "events: {}").fields())
                .startsWith(Runs.rule(LEVEL).fields().toArray(String[]::new))
                .endsWith("expected.0.upper", "surprise");
    }

    private static List<Event> events(String rule, IntToDoubleFunction shift) {
        SplittableRandom random = new SplittableRandom(1);
        List<Tick> ticks = IntStream.range(0, 3000)
                .mapToObj(t -> Tick.of(20 + shift.applyAsDouble(t) + random.nextGaussian())
                        .at(Instant.ofEpochSecond(t)))
                .toList();
        return Runs.feed(new Series("a", Runs.rule(rule)), ticks).stream()
                .flatMap(estimate -> estimate.events().stream())
                .toList();
    }

    @ParameterizedTest
    @ValueSource(strings = {"model: auto-level", LEVEL + ", events: {}", LEVEL + ", events: {}, outliers: {}"})
    void aSpikeOrAStepIsOneAnomalyThatSaysWhatWasExpected(String rule) {
        for (int length : new int[] {1, 2000}) {
            List<Event> found = events(rule, t -> t >= 1000 && t < 1000 + length ? 150 : 0);
            assertThat(found)
                    .filteredOn(event -> event.kind() == Event.Kind.ANOMALY)
                    .singleElement()
                    .satisfies(event -> {
                        assertThat(event.step()).isEqualTo(1000);
                        assertThat(event.message())
                                .matches("Expected (19|20)\\S* \\(1[78]\\S* to 2[12]\\S*\\) and got 1[67]\\d\\S*");
                    });
            assertThat(found.size()).isLessThanOrEqualTo(2);
        }
    }

    @Test
    void whatHappensRegularlyStopsBeingAnAnomalyAndSomethingWorseIsOneAgain() {
        assertThat(events("model: auto-level", t -> t == 2850 ? 200 : t >= 1000 && t % 200 == 0 ? 50 : 0))
                .extracting(Event::step)
                .containsExactly(1000L, 1200L, 1400L, 1600L, 1800L, 2850L);
    }

    @Test
    void aSlowDriftIsFoundThoughEachTickIsWellPredicted() {
        assertThat(events("model: auto-level", t -> Math.max(0, t - 2000) * 0.05))
                .extracting(Event::step)
                .singleElement()
                .matches(step -> step > 2000 && step < 2100);
    }

    @Test
    void aLostFilterIsOneEvent() {
        assertThat(events(LEVEL + ", events: {sensitivity: 0}", t -> t >= 1000 ? 50 : 0))
                .extracting(Event::kind, Event::step)
                .containsExactly(tuple(Event.Kind.LOST_TRACK, 1000L));
    }

    @ParameterizedTest
    @CsvSource({"30, 3", "2000, 1", "10m, 3", "1h, 1"})
    void aBoundGivesOneEventForEachCrossingHoweverTheNoiseFalls(String holdOff, int count) {
        List<Event> found = events(
                LEVEL + ", events: {sensitivity: 0, above: 23, below: 17, holdOff: " + holdOff + "}",
                t -> 4 * Math.sin(2 * Math.PI * t / 1000));
        assertThat(found)
                .filteredOn(event -> event.kind() == Event.Kind.ABOVE)
                .hasSize(count)
                .allMatch(event -> event.step() % 1000 > 135 && event.step() % 1000 < 260);
        assertThat(found)
                .filteredOn(event -> event.kind() == Event.Kind.BELOW)
                .hasSize(count)
                .allMatch(event -> event.message().startsWith("Expected level not to go below 17, and it is 16"));
    }

    @Test
    void aSilenceIsReportedOnceAlsoAcrossARestore() {
        Rule rule = Rule.builder(Models.autoLevel())
                .events(EventsSpec.usual().silence(Duration.ofMinutes(5)))
                .build();
        Series series = new Series("a", rule);
        Runs.run(series, Runs.scalars(1, 2));
        assertThat(series.reportSilence())
                .map(Event::message)
                .contains("Expected a tick within 5m, and none has come.");
        series = Series.restore("a", rule, series.snapshot());
        assertThat(series.reportSilence()).isEmpty();
        Runs.run(series, Runs.scalars(3));
        assertThat(series.reportSilence()).map(Event::step).contains(2L);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "{above: 1, below: 2} | no more than above",
                "{component: level} | no effect",
                "{above: 1, component: slope} | one of level",
                "{holdOff: soon} | duration",
                "{silent: 1m} | silen"
            })
    void aMistakeIsNamed(String section, String message) {
        assertThatThrownBy(() -> Runs.rule(LEVEL, "events: " + section))
                .isInstanceOf(SettingException.class)
                .hasMessageContaining(message);
    }

    /** The events of auto-level on three weeks of five-minute ticks. */
    private static List<Event> eventsOf(IntToDoubleFunction value, String... more) {
        List<Tick> ticks = IntStream.range(0, 6000)
                .mapToObj(t -> Tick.of(value.applyAsDouble(t)).at(Instant.ofEpochSecond(300L * t)))
                .toList();
        return Runs.feed(new Series("a", Runs.rule("model: auto-level", String.join("", more))), ticks).stream()
                .flatMap(estimate -> estimate.events().stream())
                .toList();
    }

    private static double daily(int t) {
        return 50 + 10 * Math.sin(2 * Math.PI * t / 288) + new SplittableRandom(t).nextGaussian();
    }

    @Test
    void theFirstDayOfASeasonIsNoDrift() {
        assertThat(eventsOf(EventsTest::daily)).noneMatch(event -> event.step() < 2 * 288);
    }

    @Test
    void oldGlitchesDoNotHideAnOutage() {
        assertThat(eventsOf(t -> t % 1000 == 0 && t > 0 && t < 3500 ? -9999 : t >= 5000 && t < 5050 ? 0 : daily(t)))
                .anyMatch(event -> event.step() >= 5000 && event.step() < 5020);
    }

    @Test
    void aStuckSensorIsOneEvent() {
        assertThat(eventsOf(t -> daily(Math.min(t, 4100))))
                .filteredOn(event -> event.step() >= 4100)
                .singleElement()
                .extracting(Event::message)
                .asString()
                .contains("may be stuck");
    }

    @Test
    void aSteadyGaugeHasANarrowBandAndItsFallCrossesABound() {
        assertThat(eventsOf(t -> t < 5000 ? 1 : 0, "events: {below: 0.5}"))
                .extracting(Event::kind)
                .contains(Event.Kind.ANOMALY, Event.Kind.BELOW);
        Estimate steady =
                Runs.last(Runs.run(Runs.rule("model: auto-level"), Collections.nCopies(2000, new double[] {1})));
        assertThat(steady.expected().get(0).upper()).isLessThan(1.5);
    }
}
