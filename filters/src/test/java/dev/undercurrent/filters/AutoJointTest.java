package dev.undercurrent.filters;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.undercurrent.filters.spec.AutoJointSpec;
import dev.undercurrent.filters.spec.EventsSpec;
import dev.undercurrent.filters.spec.Models;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code auto-joint} on simulated machines, whose truth is known. */
class AutoJointTest {
    private static final int SENSORS = 8;

    private static Rule rule(int size) {
        return Rule.builder(model(size)).build();
    }

    private static AutoJointSpec model(int size) {
        return Models.autoJoint()
                .values(IntStream.range(0, size).mapToObj(i -> "s" + i).toArray(String[]::new));
    }

    /** Sensors of many scales that follow one load, each with noise of a tenth of that load's spread. */
    private static double[][] machine(String kind, long seed, int ticks, int size) {
        Random random = new Random(seed);
        double[][] rows = new double[ticks][size];
        double load = 0;
        double temperature = 0;
        for (int t = 0; t < ticks; t++) {
            load = switch (kind) {
                case "walk" -> load + 0.05 * random.nextGaussian();
                case "cycle" -> 1.5 * Math.sin(t / 900.0);
                case "on and off" -> 4 * (t / 700 % 2);
                default -> 0.99 * load + 0.14 * random.nextGaussian();
            };
            temperature += 0.01 * random.nextGaussian();
            for (int i = 0; i < size; i++) {
                double tail = kind.equals("heavy tails") ? Math.exp(0.35 * random.nextGaussian()) : 1;
                boolean lost = kind.equals("gaps") && (random.nextInt(10) == 0 || (i == 2 && t / 1000 == 1));
                rows[t][i] =
                        lost ? Double.NaN : (5 + load + 0.1 * tail * random.nextGaussian()) * Math.pow(10, i % 7 - 3);
            }
            if (kind.equals("odd sensors")) {
                rows[t][0] = 0;
                rows[t][1] = rows[t][2];
                rows[t][4] = 10 * Math.rint(rows[t][4] / 10);
                rows[t][5] = 20 + temperature;
            }
        }
        return rows;
    }

    private static Tick tick(double[][] rows, int t) {
        return Tick.of(rows[t]).at(Instant.ofEpochSecond(t));
    }

    private static List<Estimate> run(Rule rule, double[][] rows) {
        List<Estimate> estimates = new ArrayList<>();
        Series series = new Series("machine", rule);
        IntStream.range(0, rows.length)
                .forEach(t ->
                        assertThat(series.accept(tick(rows, t), estimates::add)).isEmpty());
        return estimates;
    }

    private static List<Estimate> events(List<Estimate> estimates) {
        return estimates.stream()
                .filter(estimate -> !estimate.events().isEmpty())
                .toList();
    }

    @ParameterizedTest
    @ValueSource(strings = {"plain", "walk", "cycle", "on and off", "heavy tails", "gaps", "odd sensors"})
    void healthyMachinesGiveAtMostFifteenIncidentsInAHundredThousandTicks(String kind) {
        int incidents = 0;
        for (int seed = 0; seed < 5; seed++) {
            List<Estimate> estimates = run(rule(SENSORS), machine(kind, seed, 20_000, SENSORS));
            assertThat(estimates).allMatch(estimate -> estimate.status() == Status.OK && !estimate.lostTrack());
            incidents += events(estimates).size();
        }

        assertThat(incidents).isLessThanOrEqualTo(15);
    }

    @ParameterizedTest
    @CsvSource({"plain, 3", "plain, 8", "plain, 50", "gaps, 8", "odd sensors, 8", "on and off, 8"})
    void aSensorThatLeavesItsRelationIsBlamedUntilItIsBackAndNothingIsLearnedFromIt(String kind, int size) {
        double[][] rows = machine(kind, 1, 4200, size);
        int faulty = size == 3 ? 1 : 3;
        double scale = Math.pow(10, faulty - 3);
        IntStream.range(2500, 4000).forEach(t -> rows[t][faulty] += 0.5 * scale);
        List<Estimate> estimates = run(rule(size), rows);

        assertThat(events(estimates.subList(2000, 4200))).singleElement().satisfies(event -> {
            assertThat(event.step()).isBetween(2500L, 2520L);
            assertThat(event.blame().get(0).name()).isEqualTo("s" + faulty);
        });
        assertThat(estimates.subList(2520, 4000))
                .allMatch(estimate -> !estimate.incidents().isEmpty());
        assertThat(estimates.get(4199).incidents()).isEmpty();
        double gap = estimates.subList(3800, 4000).stream()
                .mapToDouble(estimate -> estimate.observed()[faulty]
                        - estimate.expected().get(faulty).mean())
                .filter(Double::isFinite)
                .average()
                .orElseThrow();
        assertThat(gap).isCloseTo(0.5 * scale, within(0.1 * scale));
    }

    @Test
    void aDriftFarSlowerThanTheNoiseIsFound() {
        double[][] rows = machine("plain", 2, 5000, 3);
        IntStream.range(2000, 5000).forEach(t -> rows[t][1] += 1e-6 * (t - 2000));
        assertThat(events(run(rule(3), rows))).first().satisfies(event -> {
            assertThat(event.step()).isBetween(2000L, 4000L);
            assertThat(event.blame().get(0).name()).isEqualTo("s1");
        });
    }

    @ParameterizedTest
    @ValueSource(doubles = {1, 1000})
    void aChangeThatLastsIsAcceptedAndRaisesNoSecondIncident(double change) {
        double[][] rows = machine("plain", 3, 6000, 4);
        IntStream.range(2000, 6000).forEach(t -> rows[t][3] += change);
        Rule rule = Rule.builder(model(4))
                .events(EventsSpec.usual().acceptAfter(Duration.ofMinutes(10)))
                .build();
        List<Estimate> estimates = run(rule, rows);
        assertThat(events(estimates.subList(2010, 6000))).isEmpty();
        assertThat(estimates.get(2590).incidents()).isNotEmpty();
        assertThat(estimates.get(2620).incidents()).isEmpty();
    }

    /** Three readings of one random walk. The best prediction of one has the variance of its noise, and that of the level given the other two. */
    @Test
    void itsIntervalsHoldAndItsExpectationIsNearlyTheExactFilters() {
        Random random = new Random(4);
        double[] truth = new double[6000];
        double[][] rows = new double[truth.length][3];
        for (int t = 1; t < truth.length; t++) {
            truth[t] = truth[t - 1] + random.nextGaussian();
            double level = truth[t];
            Arrays.setAll(rows[t], any -> level + random.nextGaussian());
        }
        List<Estimate> estimates = run(rule(3), rows).subList(1000, truth.length);
        double filtered = (Math.sqrt(1 + 4.0 / 3) - 1) / 2;
        double best = 1 + 1 / (1 / (filtered + 1) + 2);

        assertThat(mean(
                        estimates,
                        each -> Math.pow(
                                each.observed()[0] - each.expected().get(0).mean(), 2)))
                .isBetween(0.95 * best, 1.15 * best);
        assertThat(mean(estimates, each -> covers(each.expected().get(0), each.observed()[0])))
                .isBetween(0.935, 0.965);
        assertThat(mean(estimates, each -> covers(each.state().get("s0"), truth[(int) each.step()])))
                .isBetween(0.9, 0.98);
    }

    private static double covers(Marginal interval, double value) {
        return value >= interval.lower() && value <= interval.upper() ? 1 : 0;
    }

    private static double mean(List<Estimate> estimates, ToDoubleFunction<Estimate> of) {
        return estimates.stream().mapToDouble(of).average().orElseThrow();
    }

    @Test
    void theReportedCorrelationFollowsABasketOfReturnsThroughAChange() {
        Random random = new Random(5);
        double[][] rows = new double[6000][];
        Arrays.setAll(rows, t -> {
            double first = random.nextGaussian();
            double rho = t < 3000 ? 0.8 : -0.3;
            return new double[] {0.01 * first, 0.02 * (rho * first + Math.sqrt(1 - rho * rho) * random.nextGaussian())};
        });
        List<Estimate> estimates =
                run(Rule.builder(model(2).covariance(true).halfLife(100)).build(), rows);
        assertThat(mean(
                        estimates.subList(500, 3000),
                        each -> each.correlation().get("s0").get("s1")))
                .isCloseTo(0.8, within(0.03));
        assertThat(mean(
                        estimates.subList(3600, 6000),
                        each -> each.correlation().get("s1").get("s0")))
                .isCloseTo(-0.3, within(0.06));
        assertThat(mean(
                        estimates.subList(500, 6000),
                        each -> each.covariance().get("s1").get("s1")))
                .isCloseTo(4e-4, within(3e-5));
    }

    @Test
    void codesAndAMemberThatNeverComesSpoilNoLevel() {
        double[][] rows = machine("plain", 6, 1500, 5);
        Arrays.stream(rows).forEach(row -> row[4] = Double.NaN);
        rows[0][0] = 1e30;
        rows[20][1] = -9999;
        rows[1000][2] = 1e99;
        List<Estimate> estimates = run(rule(5), rows);
        assertThat(estimates)
                .allMatch(estimate ->
                        estimate.status() == Status.OK && !estimate.state().containsKey("s4"));
        assertThat(estimates.subList(10, 1500))
                .allMatch(estimate -> Math.abs(estimate.state().get("s3").mean() - estimate.observed()[3]) < 1);
        assertThat(events(estimates))
                .singleElement()
                .satisfies(event -> assertThat(event.blame().get(0).name()).isEqualTo("s2"));
    }

    @Test
    void aRestoreAtAnyStepChangesNoBit() {
        double[][] rows = machine("gaps", 7, 2600, 4);
        IntStream.range(2300, 2450).forEach(t -> rows[t][3] += 1);
        Rule rule = Rule.builder(model(4).covariance(true).halfLife(50)).build();
        List<Estimate> estimates = new ArrayList<>();
        Series series = new Series("machine", rule);
        for (int t = 0; t < rows.length; t++) {
            series.accept(tick(rows, t), estimates::add);
            series = Series.restore("machine", rule, series.snapshot());
        }
        assertThat(events(estimates)).isNotEmpty();
        assertThat(estimates).isEqualTo(run(rule, rows));
    }
}
