package dev.undercurrent.filters;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What a series keeps of its learned parameters when it restarts. */
class RestartTest {
    private static final String EM = "filter: {type: apf, particles: 100}, learning: online-em, variance: none";
    private static final String FROM_A_WRONG_START = "model: {type: local-level, processSd: 1, noiseSd: 10}, " + EM;
    private static final String SELF_STARTING = "model: local-level, " + EM;
    private static final String AUTO = "model: auto-level";
    private static final String PRIOR =
            "model: {type: local-level, processSd: 0.3}, prior: {noiseSd: 'lognormal(3, 1.5)'}, learning: {type: smc2, particles: 40}";

    private static final int JUMP = 600;
    private static final double NOISE = 3;

    static Stream<String> learners() {
        return Stream.of(FROM_A_WRONG_START, SELF_STARTING, AUTO, PRIOR);
    }

    /** A level and its noise, as functions of the step. */
    private static List<Tick> ticks(int count, IntToDoubleFunction level, IntToDoubleFunction noiseSd) {
        Random random = new Random(1);
        return IntStream.range(0, count)
                .mapToObj(t -> Tick.of(level.applyAsDouble(t) + noiseSd.applyAsDouble(t) * random.nextGaussian()))
                .toList();
    }

    private static List<Tick> withAJump() {
        return ticks(JUMP + 12, t -> t < JUMP ? 50 : 5000, t -> NOISE);
    }

    private static double noiseSd(Estimate estimate) {
        return estimate.parameters().get("noiseSd");
    }

    /** Every estimate from the first restart on has the noise that was learned by the jump. */
    private static void assertKeepsNoise(List<Estimate> estimates) {
        List<Estimate> after = estimates.stream()
                .dropWhile(estimate -> estimate.status() != Status.RESET)
                .filter(estimate -> !estimate.parameters().isEmpty())
                .toList();
        assertThat(after)
                .isNotEmpty()
                .allSatisfy(estimate -> assertThat(noiseSd(estimate))
                        .isCloseTo(noiseSd(estimates.get(JUMP - 1)), withinPercentage(15)));
    }

    @ParameterizedTest
    @MethodSource("learners")
    void aRestartAfterOutliersKeepsWhatWasLearned(String learner) {
        List<Estimate> estimates = Runs.feed(new Series("a", Runs.rule(learner, "outliers: {}")), withAJump());
        assertKeepsNoise(estimates);
        assertThat(Runs.first(Runs.last(estimates)).mean()).isBetween(5000 - 2 * NOISE, 5000 + 2 * NOISE);
    }

    @ParameterizedTest
    @MethodSource("learners")
    void soDoesOneThatWaitsForTheNextDifferenceThroughASnapshot(String learner) {
        Rule rule = Runs.rule(learner, "outliers: {}, transform: difference");
        List<Tick> ticks = withAJump();
        Series series = new Series("a", rule);
        List<Estimate> estimates = Runs.feed(series, ticks.subList(0, JUMP));
        for (Tick tick : ticks.subList(JUMP, ticks.size())) {
            series = Series.restore("a", rule, series.snapshot());
            series.accept(tick, estimates::add);
        }
        assertKeepsNoise(estimates);
        assertThat(estimates).isEqualTo(Runs.feed(new Series("a", rule), ticks));
    }

    @Test
    void aShortRunOfErrorCodesRestartsTwiceAndKeepsWhatWasLearned() {
        List<Tick> ticks = ticks(JUMP + 20, t -> t >= JUMP && t < JUMP + 8 ? -9999 : 50, t -> NOISE);
        List<Estimate> estimates = Runs.feed(new Series("a", Runs.rule(FROM_A_WRONG_START, "outliers: {}")), ticks);
        assertThat(estimates).filteredOn(each -> each.status() == Status.RESET).hasSize(2);
        assertKeepsNoise(estimates);
    }

    @Test
    void thePosteriorAfterARestartIsGivenTheTicksOnBothSides() {
        Rule rule = Runs.rule(PRIOR, "outliers: {}");
        List<Tick> ticks = ticks(300, t -> t < 150 ? 50 : 5000, t -> NOISE);
        Marginal found =
                Runs.last(Runs.feed(new Series("a", rule), ticks)).posterior().get("noiseSd");
        // The standard deviation of n normal values is known to a share 1 / sqrt(2n) of itself.
        assertThat(found.sd()).isCloseTo(NOISE / Math.sqrt(2 * 295), withinPercentage(35));
        assertThat(found.mean()).isCloseTo(NOISE, withinPercentage(12));
    }

    @ParameterizedTest
    @ValueSource(strings = {SELF_STARTING, AUTO, PRIOR})
    void parametersThatCauseOneRestartAfterAnotherAreGivenUp(String learner) {
        List<Tick> ticks = ticks(400, t -> 50, t -> t < 200 ? 0.3 : 300);
        Rule rule = Runs.rule(learner, "outliers: {}");
        List<Estimate> estimates = Runs.feed(new Series("a", rule), ticks);
        assertThat(estimates.subList(260, 400)).allMatch(estimate -> estimate.status() == Status.OK);
        assertThat(noiseSd(Runs.last(estimates))).isCloseTo(300, withinPercentage(40));
    }

    @Test
    void theCountOfRestartsInARowSurvivesASnapshot() {
        Runs.assertRestores(Runs.rule(AUTO, "outliers: {}"), ticks(100, t -> 50, t -> t < 50 ? 0.3 : 300));
    }

    @Test
    void aResetOnRequestForgetsWhatWasLearnedEvenWhileARestartWaits() {
        Series series = new Series("a", Runs.rule(FROM_A_WRONG_START, "outliers: {}, transform: difference"));
        Estimate waiting = Runs.last(Runs.feed(series, withAJump().subList(0, JUMP + 6)));
        assertThat(waiting.status()).isEqualTo(Status.RESET);
        series.reset(estimate -> {});
        assertThat(noiseSd(Runs.last(Runs.run(series, Runs.scalars(1, 2, 3))))).isEqualTo(10);
    }
}
