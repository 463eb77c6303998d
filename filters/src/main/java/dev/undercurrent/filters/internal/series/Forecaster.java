package dev.undercurrent.filters.internal.series;

import dev.undercurrent.filters.ForecastQuery;
import dev.undercurrent.filters.Marginal;
import dev.undercurrent.filters.OriginalUnits;
import dev.undercurrent.filters.internal.filter.Filter;
import dev.undercurrent.filters.internal.filter.estimate.ForecastRequest;
import dev.undercurrent.filters.internal.filter.estimate.Probe;
import dev.undercurrent.filters.internal.filter.estimate.Report;
import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.filters.internal.model.Capability;
import dev.undercurrent.filters.internal.model.Step;
import dev.undercurrent.filters.internal.series.events.Lookahead;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** Forecasts from a series' state as it stands. It uses only what is stored, so a restored series gives the same as a live one. */
final class Forecaster implements Lookahead {
    private final CompiledRule rule;
    private final Filter filter;
    private final Outlook outlook;
    private final Step origin;

    /** {@code number} is that of the filter's latest step. Without {@code inputs}, those of that step hold. */
    Forecaster(CompiledRule rule, SeriesState state, Filter filter, long number, List<double[]> inputs) {
        this.rule = rule;
        this.filter = filter;
        outlook = new Outlook(rule.time(), state.clock.future(), inputs.isEmpty() ? List.of(state.inputs()) : inputs);
        origin = new Step()
                .at(state.key, number, Step.Phase.CONTINUE, 1)
                .usually(state.clock.usualGap())
                .carrying(outlook.tick(0))
                .observing(state.step.previous())
                .from(state.step.estimate())
                .facing(outlook);
    }

    /** A report for each step that a query asks for, of a series between two ticks. There are none if it has no filter. */
    static List<Report> path(CompiledRule rule, SeriesState state, ForecastQuery query, Map<Integer, Probe> probes) {
        Optional<String> whyNoDraws = rule.model().whyNot(Capability.GENERATIVE);
        if (whyNoDraws.isPresent()) {
            throw new IllegalArgumentException(
                    rule.parametric().type() + " cannot predict observations: " + whyNoDraws.get());
        }
        List<double[]> inputs = query.inputs();
        int inputSize = rule.model().inputSize();
        for (int k = 0; k < inputs.size(); k++) {
            double[] row = inputs.get(k);
            if (row.length != inputSize
                    || !Arrays.stream(row).allMatch(x -> Math.abs(x) < Observations.LARGEST_VALUE)) {
                throw new IllegalArgumentException("the model takes " + Words.count(inputSize, "finite input")
                        + " a step, and step " + (k + 1) + " ahead has " + Arrays.toString(row));
            }
        }
        ForecastRequest request = request(rule, query);
        Filter filter = state.filter;
        if (filter == null) {
            return List.of();
        }
        if (inputs.isEmpty() && state.inputs().length < inputSize) {
            throw new IllegalArgumentException(
                    "the stored state does not say what the last inputs were: give future inputs, or wait for a tick");
        }
        List<Report> reports = query.horizons().stream()
                .map(ahead -> Report.asking(request.at(ahead)))
                .toList();
        reports.forEach(report -> report.probe = probes.get(report.forecast.steps()));
        new Forecaster(rule, state, filter, state.clock.number() - 1, inputs).fill(reports);
        return reports;
    }

    /** What the query asks for, and otherwise what the rule does. */
    private static ForecastRequest request(CompiledRule rule, ForecastQuery query) {
        ForecastRequest usual = rule.forecast();
        boolean cumulative = query.cumulative().orElse(usual.cumulative());
        Optional<String> whyNoSums = rule.whyNoSums();
        if (cumulative && whyNoSums.isPresent()) {
            throw new IllegalArgumentException("the forecast cannot be cumulative: " + whyNoSums.get());
        }
        return usual.withQuantiles(query.quantiles().orElse(usual.quantiles()))
                .withShortfall(query.shortfall().orElse(usual.shortfall()))
                .withCumulative(cumulative);
    }

    /** Fills in the forecast that each report asks for. One that overflows is left out, and costs the filter nothing. */
    void fill(List<Report> reports) {
        boolean logarithms = rule.transform() == Transform.LOG;
        if (logarithms) {
            reports.forEach(report -> report.forecast = report.forecast.withMedian());
        }
        filter.forecast(origin, reports);
        for (Report report : reports) {
            report.forecastTime = outlook.time(report.forecast.steps()).orElse(null);
            if (!finite(report)) {
                report.forecastState = Report.NO_MARGINALS;
            } else if (logarithms) {
                report.forecastOriginal = originals(report);
            }
        }
    }

    @Override
    public Optional<Instant> time(int ahead) {
        return outlook.time(ahead);
    }

    @Override
    public List<Marginal[]> states(int[] horizons) {
        List<Report> reports = Arrays.stream(horizons)
                .mapToObj(ahead -> Report.asking(ForecastRequest.NONE.at(ahead)))
                .toList();
        filter.forecast(origin, reports);
        return reports.stream()
                .map(report -> report.finite(report.forecastState) ? report.forecastState : Report.NO_MARGINALS)
                .toList();
    }

    private static boolean finite(Report report) {
        boolean finiteTails = report.forecastTails.stream()
                .allMatch(tails ->
                        Double.isFinite(tails.below().orElse(0) + tails.above().orElse(0))
                                && tails.quantiles().values().stream().allMatch(Double::isFinite));
        return report.finite(report.forecastState) && report.finite(report.forecastObserved) && finiteTails;
    }

    /** Quantiles carry over from a logarithm to the value, which a mean does not. There are none if one overflows. */
    private static List<OriginalUnits> originals(Report report) {
        List<OriginalUnits> originals = IntStream.range(0, report.forecastMedians.length)
                .mapToObj(c -> new OriginalUnits(
                        StrictMath.exp(report.forecastMedians[c]),
                        StrictMath.exp(report.forecastObserved[c].lower()),
                        StrictMath.exp(report.forecastObserved[c].upper())))
                .toList();
        return originals.stream().allMatch(each -> Double.isFinite(each.median() + each.upper()))
                ? originals
                : List.of();
    }
}
