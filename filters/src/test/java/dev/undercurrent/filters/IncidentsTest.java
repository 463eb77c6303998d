package dev.undercurrent.filters;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.undercurrent.filters.Incident.Direction;
import dev.undercurrent.filters.Incident.Reason;
import dev.undercurrent.filters.Incident.Severity;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The life of an incident: it opens once and closes once, whatever happens to its series. */
class IncidentsTest {
    private static final Instant START = Instant.parse("2024-03-01T00:00:00Z");

    /** A filter that follows each value at once, so that the state is beyond the bound exactly when the value is. */
    private static final String NIMBLE =
            "model: {type: local-level, processSd: 100, noiseSd: 0.1, initialMean: 0, initialSd: 100}, filter: kalman";

    private final List<Incident> records = new ArrayList<>();
    private final List<Estimate> estimates = new ArrayList<>();
    private Duration gap = Duration.ofMinutes(1);
    private int ticks;
    private Series series;

    private static Rule bounded(String more) {
        return Runs.rule(NIMBLE, "events: {sensitivity: 0, above: 10, below: -10" + more + "}");
    }

    private void start(Rule rule) {
        series = new Series("boiler", rule);
        series.onIncident(records::add);
    }

    private void restore(Rule rule) {
        series = Series.restore("boiler", rule, series.snapshot());
        series.onIncident(records::add);
    }

    private Instant time(int tick) {
        return START.plus(gap.multipliedBy(tick));
    }

    private void feed(int count, double value) {
        for (int k = 0; k < count; k++) {
            assertThat(series.accept(Tick.of(value).at(time(ticks++)), estimates::add))
                    .isEmpty();
        }
    }

    private List<Reason> reasons() {
        return records.stream()
                .flatMap(record -> record.ending().stream())
                .map(Incident.Ending::reason)
                .toList();
    }

    @Test
    void troubleThatComesAndGoesIsOneIncidentThatEndsWhenItWasLastLeftBehind() {
        start(bounded(", holdOff: 5"));
        feed(10, 0);
        feed(3, 20);
        feed(4, 0);
        feed(3, 20);
        feed(10, 0);
        String id = estimates.get(10).events().get(0).incidentId();
        assertThat(records)
                .extracting(Incident::id, Incident::step, Incident::startedAt, Incident::direction, Incident::ending)
                .containsExactly(
                        tuple(id, 10L, Optional.of(time(10)), Optional.of(Direction.UP), Optional.empty()),
                        tuple(
                                id,
                                24L,
                                Optional.of(time(10)),
                                Optional.of(Direction.UP),
                                Optional.of(new Incident.Ending(Reason.RECOVERED, Optional.of(time(20))))));
        assertThat(estimates)
                .filteredOn(estimate -> estimate.incidents().equals(List.of(Event.Kind.ABOVE)))
                .extracting(Estimate::step)
                .containsExactlyElementsOf(LongStream.range(10, 24).boxed().toList());
        assertThat(records)
                .extracting(Incident::message)
                .containsExactly(
                        "boiler has been above its bound since 2024-03-01 00:10 UTC."
                                + " Expected level not to go above 10, and it is 20 (19.804 to 20.196).",
                        "boiler is back within its bound. It was above its bound from 2024-03-01 00:10 UTC to 2024-03-01 00:20 UTC. At the start:"
                                + " Expected level not to go above 10, and it is 20 (19.804 to 20.196).");
    }

    @ParameterizedTest
    @CsvSource({
        "PT1S, , 30",
        "PT5M, , 30",
        "PT30M, , 6",
        "PT1H, , 3",
        "P1D, , 3",
        "P1D, 30, 30",
        "PT1M, 0, 1",
        "PT1M, 1h, 60",
        "P1D, 1h, 1"
    })
    void anIncidentClosesAfterSoManyQuietTicks(Duration spacing, String holdOff, long quiet) {
        gap = spacing;
        start(bounded(holdOff == null ? "" : ", holdOff: " + holdOff));
        feed(1, -20);
        feed(100, 0);
        assertThat(records).extracting(Incident::step).containsExactly(0L, quiet);
    }

    @Test
    void aHoldOffThatPassesBetweenTwoTicksClosesOneIncidentAndOpensAnother() {
        start(bounded(", holdOff: 1h"));
        feed(1, 20);
        feed(1, 0);
        ticks += 100;
        feed(1, 20);
        assertThat(records)
                .extracting(Incident::open, Incident::step)
                .containsExactly(tuple(true, 0L), tuple(false, 2L), tuple(true, 2L));
        assertThat(records.get(1).ending().orElseThrow().endedAt()).contains(time(1));
        assertThat(records.get(2).id()).isNotEqualTo(records.get(0).id());
    }

    @Test
    void ticksWithoutAValueAreNoRecoveryFromAnAnomaly() {
        start(Runs.rule("model: auto-level"));
        SplittableRandom random = new SplittableRandom(1);
        IntStream.range(0, 1000).forEach(t -> feed(1, 50 + random.nextGaussian()));
        feed(2, 500);
        feed(100, Double.NaN);
        assertThat(series.openIncidents()).extracting(Incident::kind).contains(Event.Kind.ANOMALY);
    }

    @ParameterizedTest
    @CsvSource({"10.5, '', WARNING", "20, '', CRITICAL", "20, ', severity: warning', WARNING"})
    void severityFollowsTheSizeAtTheOpeningUnlessTheRuleSetsIt(double first, String setting, Severity severity) {
        start(bounded(setting));
        feed(1, first);
        feed(1, 100);
        feed(40, 0);
        assertThat(records).extracting(Incident::severity).containsExactly(severity, severity);
    }

    @Test
    void aSilenceClosesWhenTicksReturn() {
        Rule rule = bounded(", silence: 5m");
        start(rule);
        feed(3, 0);
        Event event = series.reportSilence().orElseThrow();
        restore(rule);
        assertThat(series.openIncidents()).containsExactlyElementsOf(records);
        ticks = 60;
        feed(1, 0);
        assertThat(records)
                .extracting(Incident::id, Incident::direction, Incident::ending)
                .containsExactly(
                        tuple(event.incidentId(), Optional.empty(), Optional.empty()),
                        tuple(
                                event.incidentId(),
                                Optional.empty(),
                                Optional.of(new Incident.Ending(Reason.RECOVERED, Optional.of(time(60))))));
        assertThat(Runs.last(estimates).events()).isEmpty();
    }

    @Test
    void aResetAndAnExpiryCloseWhatIsOpen() {
        start(bounded(""));
        feed(2, 20);
        series.reset(estimates::add);
        feed(2, 20);
        series.expire();
        assertThat(reasons()).containsExactly(Reason.RESET, Reason.EXPIRED);
        assertThat(series.openIncidents()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {NIMBLE, NIMBLE + ", events: {below: 0}", "model: auto-level, events: {above: 100}"})
    void aRuleThatNoLongerFollowsAnIncidentClosesIt(String other) {
        start(bounded(""));
        feed(2, 20);
        restore(Runs.rule(other));
        feed(1, 20);
        assertThat(reasons()).containsExactly(Reason.RESET);
        assertThat(series.openIncidents()).isEmpty();
    }

    @Test
    void aRuleThatStillFollowsAnIncidentLeavesItAsItWas() {
        start(bounded(""));
        feed(2, 20);
        restore(bounded(", severity: warning, holdOff: 2"));
        feed(5, 20);
        assertThat(series.openIncidents()).hasSize(1).containsExactlyElementsOf(records);
    }

    @Test
    void anIncidentThatAWrongClockOpenedIsClosedWhenItsTicksAreTakenBack() {
        start(bounded(""));
        feed(50, 0);
        series.accept(Tick.of(20).at(time(ticks++).plus(Duration.ofDays(30))), estimates::add);
        feed(50, 0);
        assertThat(records).extracting(Incident::open).containsExactly(true, false);
    }

    @Test
    void anIdNeverChanges() {
        assertThat(new Event("boiler", 300, Optional.of(START), Event.Kind.ANOMALY, "").incidentId())
                .isEqualTo("36073704e75c9bbf");
    }

    @Test
    void aNameCannotBreakTheLineOfAMessage() {
        series = new Series("a\nb", bounded(""));
        series.onIncident(records::add);
        feed(1, 20);
        assertThat(records.get(0).message()).doesNotContain("\n");
    }

    @Property(tries = 40, seed = "1")
    void everyIncidentOpensOnceAndClosesOnceAndRestoringChangesNoRecord(@ForAll long seed) {
        List<Incident> straight = new IncidentsTest().wander(seed, false);
        assertThat(new IncidentsTest().wander(seed, true)).isEqualTo(straight).isNotEmpty();
        straight.stream()
                .collect(Collectors.groupingBy(Incident::id))
                .values()
                .forEach(own -> assertThat(own).extracting(Incident::open).containsExactly(true, false));
    }

    /** The records of a series that jumps about, falls silent, is reset and gets new rules. */
    private List<Incident> wander(long seed, boolean restores) {
        SplittableRandom random = new SplittableRandom(seed);
        List<Rule> rules =
                List.of(bounded(", holdOff: 3, silence: 5m, within: 10m"), bounded(", holdOff: 4m"), Runs.rule(NIMBLE));
        Rule rule = rules.get(0);
        start(rule);
        for (int turn = 0; turn < 60; turn++) {
            feed(1 + random.nextInt(5), new double[] {0, 0, 20, -20, 1e4, Double.NaN}[random.nextInt(6)]);
            switch (random.nextInt(12)) {
                case 0 -> series.reset(estimates::add);
                case 1, 2 -> series.reportSilence();
                case 3 -> {
                    rule = rules.get(random.nextInt(rules.size()));
                    restore(rule);
                }
                default -> ticks += random.nextInt(3);
            }
            if (restores) {
                restore(rule);
            }
        }
        series.expire();
        return records;
    }
}
