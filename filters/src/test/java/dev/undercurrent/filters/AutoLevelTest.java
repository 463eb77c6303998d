package dev.undercurrent.filters;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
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
}
