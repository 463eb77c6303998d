package dev.undercurrent.filters;

import static org.assertj.core.api.Assertions.assertThat;

import dev.undercurrent.filters.internal.series.rule.FilterTypes;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Every model and filter meets a step, a spike, a bad first value and a flat run. Afterwards it must be back within its own interval
 * of the truth in bounded time, and no longer be lost.
 */
@Tag("slow")
class RecoveryContractTest {
    private static final int FAULT = 30;
    private static final int FLAT_TICKS = 40;
    private static final int TIME_TO_RECOVER = 130;
    private static final int JUDGED = 100;
    private static final int STEPS = FAULT + FLAT_TICKS + TIME_TO_RECOVER + JUDGED;

    /** The weights of a few hundred particles collapse at a step now and then, whatever came before. */
    private static final int CHANCE_LOSSES = 2;

    /** A step is this many of the usual changes from one value to the next, and a wild value that many. */
    private static final double STEP_SIZE = 40;

    private static final double WILD_SIZE = 5000;

    /** Larger than other tests' quick settings, so that each filter is right on sound data. */
    private static final Map<String, String> SIZES = Map.of(
            "sir",
            ", particles: 200",
            "guided",
            ", particles: 200",
            "apf",
            ", particles: 200",
            "sqmc",
            ", particles: 128",
            "isir",
            ", particles: 32",
            "rbpf",
            ", particles: 6",
            "cgomsm",
            ", regimes: 3, samples: 2000, iterations: 2",
            "amortized",
            ", iterations: 3");

    /** The usual example drifts out of sight of a few hundred particles on sound data too, so this one is seen more sharply. */
    private static final String TARGET =
            "model: {type: range-bearing, processSd: 0.3, rangeSd: 1, bearingSd: 0.0002, initialMean: [5000, 0, 0, 0], initialSd: [2, 2, 3, 3]}";

    enum Fault {
        STEP,
        SPIKE,
        BAD_FIRST_VALUE,
        FLAT_RUN
    }

    static Stream<Arguments> pairings() {
        return Examples.ALL.stream()
                .map(model -> model.equals(Examples.TARGET) ? TARGET : model)
                .flatMap(model -> new TreeSet<>(FilterTypes.names())
                        .stream()
                                .filter(filter -> Examples.paired(model, filter).isPresent())
                                .map(filter -> Arguments.of(filter, model)));
    }

    /** A value moved up by some amount, as far as the model's support allows. */
    private static double moved(String model, double value, double amount) {
        return model.contains("dynamic-beta")
                ? Math.min(value + amount, 0.999)
                : model.matches("(?s).*(counts|poisson).*") ? Math.rint(value + amount) : value + amount;
    }

    /** A level takes a step for good. Any other model has nowhere to stay, so its values come back after as long as a flat run. */
    private static boolean followsAStep(String model) {
        return model.matches("(?s).*(local-|auto-level).*");
    }

    private static void spoil(Fault fault, String model, Runs.Sample sample) {
        List<double[]> values = sample.values();
        double change = Runs.rms(values.size() - 1, t -> values.get(t + 1)[0] - values.get(t)[0]);
        int stepEnd = followsAStep(model) ? STEPS : FAULT + FLAT_TICKS;
        switch (fault) {
            case SPIKE -> values.get(FAULT)[0] = moved(model, values.get(FAULT)[0], WILD_SIZE * change);
            case BAD_FIRST_VALUE -> values.get(0)[0] = moved(model, values.get(0)[0], WILD_SIZE * change);
            case FLAT_RUN ->
                IntStream.range(FAULT, FAULT + FLAT_TICKS)
                        .forEach(t -> values.set(
                                t,
                                model.contains("volatility") || model.equals(Examples.VOLATILITY_EQUATIONS)
                                        ? new double[values.get(t).length]
                                        : values.get(FAULT - 1)));
            case STEP ->
                IntStream.range(FAULT, stepEnd).forEach(t -> {
                    values.get(t)[0] = moved(model, values.get(t)[0], STEP_SIZE * change);
                    sample.states().get(t)[0] += STEP_SIZE * change;
                });
        }
    }

    /** The share of the last steps whose first component is within its interval. A step that is said to be lost has not recovered. */
    private static double recoveredShare(List<Estimate> found, Runs.Sample sample) {
        return Runs.mean(JUDGED, k -> {
            int t = STEPS - 1 - k;
            Marginal state = Runs.first(found.get(t));
            double truth = sample.states().get(t)[0];
            return !found.get(t).lostTrack() && state.lower() <= truth && truth <= state.upper() ? 1 : 0;
        });
    }

    private static long lostSteps(List<Estimate> found) {
        return found.subList(STEPS - JUDGED, STEPS).stream()
                .filter(Estimate::lostTrack)
                .count();
    }

    @ParameterizedTest
    @MethodSource("pairings")
    void itComesBack(String filter, String model) {
        Rule rule = Runs.rule(
                model,
                "filter: {type: " + filter + SIZES.getOrDefault(filter, "") + "}, smoothing: none, variance: none");
        Runs.Sample sound = Runs.simulate(model, STEPS, 1);
        List<Estimate> undisturbed = Runs.run(rule, sound.values());
        double usual = recoveredShare(undisturbed, sound);

        for (Fault fault : Fault.values()) {
            Runs.Sample sample = Runs.simulate(model, STEPS, 1);
            spoil(fault, model, sample);
            List<Estimate> found = Runs.run(rule, sample.values());

            // Neighbouring steps miss together, so the share is judged against the same filter's on the sound data.
            assertThat(recoveredShare(found, sample))
                    .as("after a " + fault)
                    .isGreaterThanOrEqualTo(Math.min(usual, 0.95) - 0.2);
            // A network that is trained as briefly as here loses a trend on sound data too.
            if (!filter.equals("amortized")) {
                assertThat(lostSteps(found))
                        .as("lost steps long after a " + fault)
                        .isLessThanOrEqualTo(followsAStep(model) ? 0 : lostSteps(undisturbed) + CHANCE_LOSSES);
            }
        }
    }
}
