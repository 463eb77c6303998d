package dev.undercurrent.filters;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The model that needs no configuration, on flat series and in hindsight. */
class AutoLevelTest {
    private static final Rule AUTO = Runs.rule("model: auto-level");

    @ParameterizedTest
    @CsvSource({"21.5, 0.1", "0, 1", "3e-7, 1e-7", "1200, 1"})
    void aSensorThatHasNotMovedIsKnownOnlyToItsLastDigit(double value, double digit) {
        List<double[]> values = new ArrayList<>(Collections.nCopies(2000, new double[] {value}));
        values.add(new double[] {value + 50 * digit});

        List<Estimate> found = Runs.run(AUTO, values);

        assertThat(found).allMatch(estimate -> Runs.first(estimate).sd() > 0);
        assertThat(Runs.first(found.get(1999)).sd()).isCloseTo(digit / Math.sqrt(12), withinPercentage(1));
        assertThat(Runs.last(found).pit()[0]).isGreaterThan(0.99);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.03, 0.3, 3})
    void itsSmootherIsNearlyAsGoodAsTheInformedOneAndAsHonest(double processSd) {
        String model = "model: {type: local-level, noiseSd: 1, processSd: " + processSd + "}";
        Runs.Sample sample = Runs.simulate(model, 20_000, 1);

        List<Estimate> found = Runs.smooth(AUTO, sample);

        double ratio = Runs.squaredError(found, sample)
                / Runs.squaredError(Runs.smooth(Runs.rule(model, "filter: kalman"), sample), sample);
        double covered = Runs.mean(
                20_000,
                t -> Math.abs(Runs.first(found.get(t)).mean() - sample.states().get(t)[0])
                                < 1.96 * Runs.first(found.get(t)).sd()
                        ? 1
                        : 0);
        Runs.figure("auto-level smooths with %.3f of the informed squared error, and covers %.3f", ratio, covered);
        assertThat(ratio).isLessThan(1.15);
        assertThat(covered).isBetween(0.91, 0.99);
    }

    @Test
    void itsSmootherKeepsAJumpSharpAndPassesOverSpikesAndGaps() {
        Runs.Sample sample = Runs.simulate("model: {type: local-level, processSd: 0.1, noiseSd: 1}", 400, 1);
        for (int t = 200; t < 400; t++) {
            sample.states().get(t)[0] += 100;
            sample.ticks().set(t, Tick.of(sample.values().get(t)[0] + 100));
        }
        sample.ticks().set(100, Tick.of(5000));
        IntStream.of(300, 301, 302, 398, 399).forEach(t -> sample.ticks().set(t, Tick.of()));

        List<Estimate> found = Runs.smooth(AUTO, sample);

        IntStream.range(0, 400)
                .forEach(t -> assertThat(Runs.first(found.get(t)).mean())
                        .as("step " + t)
                        .isCloseTo(sample.states().get(t)[0], within(2.0)));
    }

    @Test
    void roundingThatTheNoiseDoesNotAverageOutStaysInTheInterval() {
        SplittableRandom random = new SplittableRandom(1);
        List<double[]> values = Stream.generate(() -> new double[] {Math.rint(20.3 + 0.15 * random.nextGaussian())})
                .limit(2000)
                .toList();
        List<Estimate> found = Runs.run(AUTO, values);

        assertThat(Runs.mean(2000, t -> covers(found.get(t), 20.3))).isGreaterThan(0.85);
    }

    @Test
    void aSensorThatWasStuckHasHonestIntervalsOnceItMovesAgain() {
        double covered = Runs.mean(20, seed -> {
            Runs.Sample sample = Runs.simulate("model: {type: local-level, processSd: 0.1, noiseSd: 1}", 900, seed);
            List<double[]> values = new ArrayList<>(sample.values());
            Collections.fill(values.subList(100, 500), values.get(99));
            List<Estimate> found = Runs.run(AUTO, values);
            return Runs.mean(
                    380, t -> covers(found.get(520 + t), sample.states().get(520 + t)[0]));
        });

        assertThat(covered).isGreaterThan(0.88);
    }

    private static double covers(Estimate estimate, double truth) {
        return Runs.first(estimate).lower() <= truth
                        && truth <= Runs.first(estimate).upper()
                ? 1
                : 0;
    }

    private static List<Tick> every(Duration gap, int count, IntToDoubleFunction value) {
        return IntStream.range(0, count)
                .mapToObj(t -> Tick.of(value.applyAsDouble(t)).at(Instant.EPOCH.plus(gap.multipliedBy(t))))
                .toList();
    }

    private static List<Estimate> secondHalf(Rule rule, List<Tick> ticks) {
        return Runs.feed(new Series("a", rule), ticks).subList(ticks.size() / 2, ticks.size());
    }

    private static double rmsError(List<Estimate> found) {
        return Runs.rms(
                found.size(),
                t -> found.get(t).observed()[0] - found.get(t).expected().get(0).mean());
    }

    private static double outside(List<Estimate> found, double share) {
        return Runs.mean(found.size(), t -> Math.abs(found.get(t).pit()[0] - 0.5) > share / 2 ? 1 : 0);
    }

    @Tag("slow")
    @ParameterizedTest
    @ValueSource(doubles = {0.001, 0.003, 0.02, 0.1, 1, 10})
    void onARandomWalkItIsAsGoodAsTheInformedFilterAndSeldomAlarmed(double ratio) {
        String model = "model: {type: local-level, noiseSd: 1, processSd: " + Math.sqrt(ratio) + "}";
        Runs.Sample sample = Runs.simulate(model, 100_000, 2);
        List<Estimate> found = Runs.feed(
                new Series("a", AUTO),
                every(Duration.ofMinutes(5), 100_000, t -> sample.values().get(t)[0]));
        double excess = Runs.squaredError(found, sample)
                / Runs.squaredError(Runs.run(Runs.rule(model, "filter: kalman"), sample.values()), sample);
        int events =
                found.stream().mapToInt(estimate -> estimate.events().size()).sum();
        Runs.figure("auto-level at ratio %s: %.3f of Kalman's error, and %d events", ratio, excess, events);
        assertThat(excess).isLessThan(1.1);
        assertThat(events).isLessThanOrEqualTo(15);
        assertThat(Runs.mean(
                        found.size(), t -> covers(found.get(t), sample.states().get(t)[0])))
                .isBetween(0.93, 0.97);
    }

    @ParameterizedTest
    @CsvSource({
        "PT1M, 1440, 20, 1",
        "PT1H, 24, 60, 1e-60",
        "PT1H, 168, 30, 1e60",
        "P1D, 7, 80, 1",
        "P7D, 52.1775, 30, 1"
    })
    void itLearnsASeasonOnATrendAtAnyCadenceAndScale(Duration gap, double period, int turns, double scale) {
        SplittableRandom random = new SplittableRandom(1);
        IntToDoubleFunction truth =
                t -> scale * (30 * Math.tanh(3 * Math.sin(2 * Math.PI * t / period)) + 3 * t / period);
        List<Tick> ticks =
                every(gap, (int) (period * turns), t -> truth.applyAsDouble(t) + scale * random.nextGaussian());
        List<Estimate> found = secondHalf(AUTO, ticks);
        assertThat(rmsError(found) / scale).isLessThan(1.25);
        assertThat(Runs.mean(found.size(), t -> covers(found.get(t), truth.applyAsDouble(t + ticks.size() / 2))))
                .isGreaterThan(0.85);
        List<Estimate> smoothed = SmoothedSeries.of("a", AUTO, ticks).estimates();
        assertThat(Runs.rms(ticks.size(), t -> Runs.first(smoothed.get(t)).mean() - truth.applyAsDouble(t)) / scale)
                .isLessThan(0.7);
    }

    @Test
    void aMonthlySeriesLearnsItsYearAndForecastsIt() {
        SplittableRandom random = new SplittableRandom(1);
        IntToDoubleFunction truth = t -> 100 + 0.3 * t + 10 * Math.sin(Math.PI * t / 6) + (t % 12 == 11 ? 15 : 0);
        List<Estimate> found = secondHalf(
                Runs.rule("model: auto-level, forecast: {steps: 6}"),
                IntStream.range(0, 250)
                        .mapToObj(t -> Tick.of(truth.applyAsDouble(t) + random.nextGaussian())
                                .at(LocalDate.of(2000, 1, 1)
                                        .plusMonths(t)
                                        .atStartOfDay()
                                        .toInstant(ZoneOffset.UTC)))
                        .toList());
        assertThat(rmsError(found)).isLessThan(1.3);
        assertThat(Runs.rms(
                        found.size(),
                        t -> found.get(t)
                                        .forecast()
                                        .orElseThrow()
                                        .observed()
                                        .get(0)
                                        .mean()
                                - truth.applyAsDouble(t + 131)))
                .isLessThan(1.5);
    }

    @Test
    void itsDayFollowsTheLocalClock() {
        SplittableRandom random = new SplittableRandom(1);
        Instant change = Instant.parse("2024-03-31T01:00:00Z");
        List<Tick> ticks = IntStream.range(-24 * 30, 48)
                .mapToObj(hour -> change.plus(Duration.ofHours(hour)))
                .map(time -> Tick.of((time.atZone(ZoneId.of("Europe/Paris")).getHour() / 8 == 1 ? 50 : 0)
                                + random.nextGaussian())
                        .at(time))
                .toList();
        assertThat(rmsError(secondHalf(Runs.rule("model: {type: auto-level, zone: Europe/Paris}"), ticks)))
                .isLessThan(1.3);
        assertThat(rmsError(secondHalf(AUTO, ticks))).isGreaterThan(3);
    }

    @ParameterizedTest
    @ValueSource(strings = {"heavy tails", "changing noise", "mostly zero", "counts"})
    void itsProbabilitiesAreCalibrated(String kind) {
        SplittableRandom random = new SplittableRandom(1);
        Map<String, IntToDoubleFunction> kinds = Map.of(
                "heavy tails", t -> random.nextGaussian() / Math.sqrt(random.nextExponential()),
                "changing noise", t -> random.nextGaussian() * (t / 700 % 2 == 0 ? 1 : 20),
                "mostly zero", t -> random.nextInt(8) == 0 ? Math.rint(1e6 * random.nextExponential()) : 0,
                "counts", t -> Math.floor(4 * random.nextExponential()));
        List<Estimate> found = secondHalf(AUTO, every(Duration.ofMinutes(5), 40_000, kinds.get(kind)));
        assertThat(outside(found, 0.95)).isBetween(0.035, 0.06);
        assertThat(outside(found, 0.999)).isLessThan(0.003);
        assertThat(Runs.mean(found.size(), t -> {
                    Marginal band = found.get(t).expected().get(0);
                    double y = found.get(t).observed()[0];
                    return band.lower() <= y && y <= band.upper() ? 1 : 0;
                }))
                .as("a band holds all of a value that many ticks share")
                .isBetween(0.93, 0.98);
    }

    @Test
    void withEverySeasonItRestores() {
        SplittableRandom random = new SplittableRandom(1);
        List<Tick> ticks = every(Duration.ofHours(6), 1600, t -> t % 4 + random.nextGaussian());
        Runs.assertRestores(AUTO, ticks);
    }

    /** On the heap, the objects' headers and references were measured to add 3.5 to 6.5 KB to what a snapshot holds. */
    @ParameterizedTest
    @CsvSource({"100, 1, 0", "5000, 1, 0", "700, 3600, 5", "5000, 1800, 5", "1000, 86400, 0"})
    void theHeapThatItClaimsGrowsWithItsState(int ticks, long gap, double swing) {
        Series series = new Series("load", AUTO);
        SplittableRandom random = new SplittableRandom(1);
        for (long second = 0; second < ticks * gap; second += gap) {
            double value = 100 + swing * Math.sin(2 * Math.PI * second / 86_400) + random.nextGaussian();
            series.accept(Tick.of(value).at(Instant.ofEpochSecond(1_700_000_000L + second)), estimate -> {});
        }

        assertThat(series.heapBytes() - series.snapshot().length).isBetween(3500L, 6500L);
    }
}
