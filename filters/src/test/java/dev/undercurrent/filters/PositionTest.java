package dev.undercurrent.filters;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.undercurrent.filters.internal.model.display.Motion;
import dev.undercurrent.filters.spec.Models;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Tracks, against their matrices and against voyages whose truth is known. */
class PositionTest {
    private static final String GLOBE =
            "interval: 1s, model: {type: position, coordinates: lat-lon, accelerationSd: 0.001, noiseSd: 5}";

    @Test
    void oneAxisIsItsMatrices() {
        List<double[]> values = Runs.scalars(0, 1.5, 1.9, Double.NaN, 4.2, 7);
        Estimate found = Runs.last(Runs.run(
                Rule.builder(Models.position().accelerationSd(3).noiseSd(2).initialSpeedSd(5))
                        .build(),
                values));
        Estimate exact = Runs.last(Runs.run(
                Runs.rule(
                        "filter: kalman, model: {type: linear-gaussian, components: [x, vx], transition: [[1, 1], [0, 1]], processCovariance: [[3, 4.5], [4.5, 9]], observation: [[1, 0]], noiseCovariance: 4, initialCovariance: [[400, 0], [0, 25]]}"),
                values));
        exact.state().forEach((name, marginal) -> Runs.assertClose(found.state().get(name), marginal, 1e-9));
    }

    @Test
    void aReceiverWithoutAFixGivesMissingTicks() {
        List<Tick> reported = new ArrayList<>();
        List<Tick> blank = new ArrayList<>();
        for (int t = 0; t < 80; t++) {
            boolean fix = t >= 3 && (t < 20 || t >= 60);
            Tick tick = Tick.of(48 + 1e-5 * t, 11).at(Instant.ofEpochSecond(t));
            reported.add(fix ? tick : tick.withValues(0, t % 2 == 0 ? 0.0 : -0.0));
            blank.add(fix ? tick : tick.withValues());
        }
        for (Rule rule : List.of(Runs.rule(GLOBE), Runs.rule(GLOBE, "outliers: {}"))) {
            assertThat(Runs.feed(new Series("a", rule), reported)).isEqualTo(Runs.feed(new Series("a", rule), blank));
            assertThat(SmoothedSeries.of("a", rule, reported).estimates())
                    .isEqualTo(SmoothedSeries.of("a", rule, blank).estimates());
            assertThat(Runs.history(rule.compiled(), reported).observations().get(30))
                    .isEmpty();
        }
    }

    @Test
    void theEquatorThePrimeMeridianAndTheOriginOfAPlaneArePlaces() {
        Rule plane = Runs.rule("model: {type: position, coordinates: 2, accelerationSd: 1, noiseSd: 5}");
        assertThat(List.of(
                        Runs.run(Runs.rule(GLOBE), List.of(new double[] {0, 11})),
                        Runs.run(Runs.rule(GLOBE), List.of(new double[] {48, 0})),
                        Runs.run(plane, List.of(new double[] {0, 0}))))
                .allMatch(run -> run.get(0).status() == Status.OK);
    }

    @Test
    void aVoyageKeepsItsSpeedAndCourseOverSixtyDegreesAndTheDateLine() {
        List<Tick> ticks = new ArrayList<>();
        double lat = 5;
        double lon = 150;
        for (int minute = 0; lat < 65; minute++) {
            ticks.add(Tick.of(lat, lon > 180 ? lon - 360 : lon).at(Instant.ofEpochSecond(60L * minute)));
            // The usual series for the length of a degree, at 30 m/s north and 40 m/s east.
            double phi = Math.toRadians(lat + 900 / 111_132.0);
            lat += 1800 / (111_132.92 - 559.82 * Math.cos(2 * phi) + 1.175 * Math.cos(4 * phi));
            lon += 2400 / (111_412.84 * Math.cos(phi) - 93.5 * Math.cos(3 * phi) + 0.118 * Math.cos(5 * phi));
        }
        List<Estimate> estimates = Runs.feed(new Series("a", Runs.rule(GLOBE)), ticks);
        assertThat(lon).isGreaterThan(200);
        for (int t = 10; t < ticks.size(); t++) {
            Map<String, Marginal> state = estimates.get(t).state();
            assertThat(state.get("lon").mean()).isCloseTo(ticks.get(t).value(1), within(1e-6));
            assertThat(state.get("speed").mean()).isCloseTo(50, within(0.01));
            assertThat(state.get("course").mean()).isCloseTo(53.13, within(0.01));
        }
    }

    @Test
    void theSpeedOfSomethingAtRestIsRayleighs() {
        Marginal none = new Marginal(0, 2, -3.92, 3.92, OptionalDouble.empty());
        Marginal speed = new Motion(2, 1, 0).state(new Marginal[] {none, none, none, none})[4];
        assertThat(speed.mean()).isCloseTo(2 * Math.sqrt(Math.PI / 2), within(1e-9));
        assertThat(speed.upper()).isCloseTo(2 * Math.sqrt(-2 * Math.log(0.025)), within(0.05));
    }

    @Test
    void swappedCoordinatesAreRejected() {
        assertThat(new Series("a", Runs.rule(GLOBE))
                        .accept(Tick.of(139.7, 35.7), estimate -> {})
                        .orElseThrow()
                        .message())
                .contains("no latitude");
    }

    @Test
    void aFitRecoversTheNoiseInMetresAcrossTheDateLine() {
        List<Tick> ticks = Runs.simulate(
                        "model: {type: position, coordinates: lat-lon, accelerationSd: 0.2, noiseSd: 6, initialMean: [-40, 180]}",
                        1000,
                        1)
                .ticks();
        Fit fit = Fitter.of(Rule.builder(Models.position().latLon())).fit("a", ticks);
        assertThat(fit.parameters().get("noiseSd").value()).isCloseTo(6, within(0.3));
        assertThat(fit.parameters().get("accelerationSd").value()).isCloseTo(0.2, within(0.04));
    }

    @ParameterizedTest
    @ValueSource(strings = {"kalman", "switching-kalman", "{type: apf, particles: 200}"})
    void aTrackRestoresBitForBit(String filter) {
        Rule rule = Runs.rule(GLOBE.replace("0.001", "1"), "smoothing: {lag: 3}, filter: " + filter);
        Runs.assertRestores(
                rule,
                Runs.simulate(GLOBE.replace("0.001", "1, initialMean: [60, 180]"), 30, 1)
                        .ticks());
    }
}
