package dev.undercurrent.filters;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.undercurrent.filters.internal.math.Kernels;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What the models that span gaps by closed forms promise: the same as missing values, and honest intervals. */
class GapsTest {
    private static final String CONTROLLED =
            "model: {type: linear-gaussian, transition: [[0.9, 0.3], [-0.2, 0.8]], transitionOffset: [1, 0], control: [[0.5], [2]], processCovariance: [[0.3, 0.1], [0.1, 0.2]], observation: [[1, 0]], noiseCovariance: 1}, filter: kalman";

    static Stream<String> models() {
        return Stream.of(
                Examples.SEASONAL,
                Examples.SEASONAL.replace("noiseSd: 1", "noiseSd: 1, degreesOfFreedom: 4"),
                "model: {type: structural, counts: true, processSd: 0.03, initialMean: 2, seasons: [{period: 24s, harmonics: 2, sd: 0.01}]}",
                "model: {type: structural, processSd: 0.2, noiseSd: 1, regression: {sd: 0.05, inputs: [heat]}}",
                "model: {type: position, coordinates: 3, accelerationSd: 0.3, noiseSd: 2}",
                "model: {type: position, coordinates: lat-lon, accelerationSd: 0.3, noiseSd: 5, initialMean: [65, 179.999]}",
                CONTROLLED);
    }

    private static Instant at(double seconds) {
        return Instant.EPOCH.plusMillis(Math.round(1000 * seconds));
    }

    private static List<Estimate> run(String model, List<Tick> ticks) {
        return Runs.feed(new Series("a", Runs.rule(model, "interval: 1s")), ticks);
    }

    @ParameterizedTest
    @MethodSource("models")
    void aGapEqualsItsStepsWithNoValue(String model) {
        List<Tick> all = Runs.simulate(model + ", interval: 1s", 300, 1).ticks();
        SplittableRandom random = new SplittableRandom(2);
        List<Tick> sparse = new ArrayList<>();
        List<Tick> filled = new ArrayList<>();
        for (int t = 0; t < all.size(); t += random.nextInt(1, 8)) {
            while (filled.size() < t) {
                filled.add(all.get(t).withValues().at(at(filled.size())));
            }
            filled.add(all.get(t).at(at(t)));
            sparse.add(Runs.last(filled));
        }
        Estimate stepped = Runs.last(run(model, filled));
        Estimate spanned = Runs.last(run(model, sparse));
        // The length of a degree is taken once for each step, so on the globe the two differ by the Earth's curve.
        double tolerance = model.contains("lat-lon") ? 1e-3 : 1e-7;
        stepped.state()
                .forEach((name, exact) -> Runs.assertClose(spanned.state().get(name), exact, tolerance));
        assertThat(spanned.logLikelihood()).isCloseTo(stepped.logLikelihood(), within(10 * tolerance));
    }

    @ParameterizedTest
    @MethodSource("models")
    void intervalsCoverTheTruthOverGaps(String model) {
        List<String> components = Runs.rule(model, "interval: 1s").components();
        double[] covered = new double[components.size()];
        int count = 0;
        for (int seed = 0; seed < 120; seed++) {
            Runs.Sample sample = Runs.simulate(model + ", interval: 1s", 250, seed);
            SplittableRandom random = new SplittableRandom(seed);
            // Inputs are taken to hold through a gap, which those of a simulation do not.
            int[] kept = IntStream.range(0, 250)
                    .filter(t -> model.equals(CONTROLLED) || random.nextInt(3) > 0)
                    .toArray();
            List<Estimate> estimates = run(
                    model,
                    Arrays.stream(kept)
                            .mapToObj(t -> sample.ticks().get(t).at(at(t)))
                            .toList());
            for (int k = 30; k < kept.length; k++, count++) {
                for (int c = 0; c < covered.length; c++) {
                    Marginal marginal = estimates.get(k).state().get(components.get(c));
                    double truth = sample.states().get(kept[k])[c];
                    truth += List.of("lon", "course").contains(components.get(c))
                            ? 360 * Math.rint((marginal.mean() - truth) / 360)
                            : 0;
                    covered[c] += truth >= marginal.lower() && truth <= marginal.upper() ? 1 : 0;
                }
            }
        }
        Kernels.affine(covered, 100.0 / count, 0, covered);
        Runs.figure(
                "coverage of %s: %s",
                components,
                Arrays.stream(covered)
                        .mapToObj(share -> String.format(Locale.ROOT, "%.1f", share))
                        .toList());
        assertThat(Arrays.stream(covered).boxed()).allMatch(share -> share > 93 && share < 97);
    }

    @ParameterizedTest
    @MethodSource("modelsWithNoInputs")
    void forecastsCoverTheValuesThatCome(String model) {
        Runs.Sample sample = Runs.simulate(model + ", interval: 1s", 3000, 1);
        List<Estimate> estimates =
                Runs.feed(new Series("a", Runs.rule(model, "interval: 1s, forecast: {steps: 3}")), sample.ticks());
        double covered = Runs.mean(2997, t -> {
            Marginal ahead =
                    estimates.get(t).forecast().orElseThrow().observed().get(0);
            double value = sample.values().get(t + 3)[0];
            return value >= ahead.lower() && value <= ahead.upper() ? 1 : 0;
        });
        // An interval on whole numbers holds more than it must.
        assertThat(covered).isBetween(0.93, model.contains("counts") ? 0.99 : 0.97);
    }

    static Stream<String> modelsWithNoInputs() {
        return models().filter(model -> Runs.rule(model, "interval: 1s").inputSize() == 0);
    }

    @Test
    void fractionsOfAStepAddUpToTheStep() {
        Tick last = Tick.of(2).drivenBy(1).at(at(3));
        Tick first = Tick.of(1).drivenBy(1).at(at(0));
        Estimate whole = Runs.last(run(CONTROLLED, List.of(first, last)));
        Estimate pieces = Runs.last(run(
                CONTROLLED,
                List.of(first, last.withValues().at(at(0.3)), last.withValues().at(at(1.85)), last)));
        whole.state().forEach((name, exact) -> Runs.assertClose(pieces.state().get(name), exact, 1e-6));
    }

    @Test
    void aFractionOfAScalarStepIsThatOfTheOrnsteinUhlenbeckProcess() {
        List<Estimate> estimates = run(
                Examples.scalarLinear(0.5, 3, 1) + ", filter: kalman",
                List.of(Tick.of(5).at(at(0)), Tick.of().at(at(0.7))));
        double kept = Math.pow(0.5, 0.7);
        assertThat(Runs.first(estimates.get(1)).mean()).isCloseTo(4 * kept, within(1e-6));
        assertThat(Math.pow(Runs.first(estimates.get(1)).sd(), 2))
                .isCloseTo(0.8 * kept * kept + 4 * (1 - kept * kept), within(1e-6));
    }

    @Test
    void aMatrixWithNoRootSaysThatGapsAreRounded() {
        String model = Examples.scalarLinear(-0.5, 3, 1) + ", filter: kalman";
        assertThat(Runs.rule(model, "interval: 1s").cautions())
                .singleElement()
                .asString()
                .contains("rounded to whole intervals");
        assertThat(Runs.first(Runs.last(run(
                                model, List.of(Tick.of(5).at(at(0)), Tick.of().at(at(2.9))))))
                        .mean())
                .isCloseTo(-0.5, within(1e-12));
    }

    @Test
    void aStructuralModelRecoversFromAGapOfYears() {
        List<Tick> ticks = IntStream.range(0, 200)
                .mapToObj(t -> Tick.of(Math.sin(t)).at(at(t < 100 ? t : 1e8 + t)))
                .toList();
        Runs.assertClose(
                Runs.first(Runs.last(run(Examples.SEASONAL, ticks))),
                Runs.first(Runs.last(run(Examples.SEASONAL, ticks.subList(100, 200)))),
                1e-3);
    }
}
