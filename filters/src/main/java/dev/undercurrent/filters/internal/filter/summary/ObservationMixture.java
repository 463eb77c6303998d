package dev.undercurrent.filters.internal.filter.summary;

import dev.undercurrent.filters.Marginal;
import dev.undercurrent.filters.internal.filter.estimate.Report;
import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.math.Scratch;
import dev.undercurrent.filters.internal.model.Emission;
import dev.undercurrent.filters.internal.model.Model;
import dev.undercurrent.filters.internal.model.Step;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** The distribution of each observed value given weighted states: a mixture of the emission's distributions. */
public final class ObservationMixture {
    private ObservationMixture() {}

    /** Fills in the observed values of a report's forecast for a step. Only an emission with no distribution function is sampled. */
    public static void forecast(Model model, Step step, double[][] states, double[] weights, Report report) {
        Emission emission = model.emission(step);
        Calibration.Scores scores = (component, value, out) -> emission.normalScores(states, component, value, out);
        List<PredictedValue> values = new ArrayList<>();
        try (Scratch scratch = Scratch.open(weights.length)) {
            double[] means = scratch.column();
            double[] variances = scratch.column();
            for (int c = 0; c < model.observationSize(); c++) {
                int component = c;
                if (!emission.moments(states, c, means, variances)) {
                    double[][] draws = scratch.columns(model.observationSize());
                    PredictedValue.forecast(sampled(emission, step, states, weights, draws), report);
                    SmoothedDraws.probe(draws, weights, report);
                    return;
                }
                values.add(new PredictedValue(
                        (value, side) -> Calibration.tail(scores, weights, component, value, side),
                        model.support(c),
                        NormalMixtures.marginal(weights, means, variances, false)));
            }
            PredictedValue.forecast(values, report);
        }
    }

    private static List<PredictedValue> sampled(
            Emission emission, Step step, double[][] states, double[] weights, double[][] draws) {
        Rng random = new Rng(step.seed(), Rng.Purpose.FORECAST_OBSERVATION);
        emission.draw(states, random, draws);
        Marginal[] marginals = Summaries.marginals(draws, draws.length, weights, true);
        return IntStream.range(0, draws.length)
                .mapToObj(c -> new PredictedValue(
                        (value, side) -> IntStream.range(0, weights.length)
                                .filter(i -> (draws[c][i] <= value) == (side > 0))
                                .mapToDouble(i -> weights[i])
                                .reduce(0, Double::sum),
                        Optional.empty(),
                        marginals[c]))
                .toList();
    }
}
