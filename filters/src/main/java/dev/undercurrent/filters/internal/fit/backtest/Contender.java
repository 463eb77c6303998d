package dev.undercurrent.filters.internal.fit.backtest;

import dev.undercurrent.filters.ForecastQuery;
import dev.undercurrent.filters.Marginal;
import dev.undercurrent.filters.OriginalUnits;
import dev.undercurrent.filters.Tick;
import dev.undercurrent.filters.internal.filter.estimate.Probe;
import dev.undercurrent.filters.internal.filter.estimate.Report;
import dev.undercurrent.filters.internal.series.CompiledRule;
import dev.undercurrent.filters.internal.series.FailureReporter;
import dev.undercurrent.filters.internal.series.History;
import dev.undercurrent.filters.internal.series.Tracker;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.stream.IntStream;

/** One rule's pass over a series. It is stepped tick by tick, and forecasts from the ticks that it has taken. */
final class Contender {
    private final List<Tick> ticks;
    private final boolean takesInputs;
    private final boolean cumulative;
    private final Actuals actuals;
    private final Tracker tracker;
    private final FailureReporter failures;
    private int origin = -1;

    Contender(History history) {
        CompiledRule rule = history.rule();
        ticks = history.ticks();
        takesInputs = rule.model().inputSize() > 0;
        actuals = new Actuals(history);
        cumulative = rule.forecast().cumulative();
        tracker = history.newTracker(rule.withoutForecast());
        failures = new FailureReporter(history.name());
    }

    Actuals actuals() {
        return actuals;
    }

    /** Takes the next tick. */
    void step() {
        tracker.stepHeld(ticks.get(++origin), failures);
    }

    /** The tick that a forecast so far ahead is for, by the series' calendar if it has times, or {@link Timeline#NONE}. */
    int target(int ahead) {
        Timeline timeline = actuals.timeline();
        int index = tracker.timeAhead(ahead)
                .filter(any -> timeline.isTimed())
                .map(timeline::at)
                .orElse(origin + ahead);
        return index > origin && index < ticks.size() ? index : Timeline.NONE;
    }

    /**
     * For each of the horizons, the claim about each value, or none if the series has no forecast.
     *
     * @param targets the tick that each horizon is for
     * @param resolutions for each value, the width of the range whose probability is wanted
     */
    Map<Integer, List<Claim>> claims(
            NavigableMap<Integer, Integer> targets, List<Double> quantiles, double[] resolutions) {
        ForecastQuery query = ForecastQuery.at(
                        targets.keySet().stream().mapToInt(Integer::intValue).toArray())
                .quantiles(quantiles.stream().mapToDouble(Double::doubleValue).toArray())
                .cumulative(cumulative)
                .inputs(inputs(targets.lastKey()));
        Map<Integer, Probe> probes = new HashMap<>();
        targets.forEach((ahead, target) -> probes.put(ahead, probe(ahead, target, resolutions)));
        Map<Integer, List<Claim>> claims = new HashMap<>();
        for (Report report : tracker.forecast(query, probes)) {
            if (report.forecastState.length > 0 && !(actuals.undoesLogarithm() && report.forecastOriginal.isEmpty())) {
                claims.put(
                        report.forecast.steps(),
                        IntStream.range(0, report.forecastObserved.length)
                                .mapToObj(c -> claim(report, c))
                                .toList());
            }
        }
        return claims;
    }

    /** Outside causes are taken to be known in advance. A step that has no tick keeps those of the step before. */
    private List<double[]> inputs(int steps) {
        List<double[]> inputs = new ArrayList<>();
        int known = origin;
        for (int ahead = 1; takesInputs && ahead <= steps; ahead++) {
            known = Math.max(known, target(ahead));
            inputs.add(ticks.get(known).inputs());
        }
        return inputs;
    }

    private Probe probe(int ahead, int target, double[] resolutions) {
        return (component, mean) -> {
            double outcome = actuals.near(component, actuals.outcome(component, origin, target, ahead), mean);
            double half = resolutions[component] / 2;
            return new Probe.Range(modelled(outcome - half), modelled(outcome + half));
        };
    }

    private double modelled(double scored) {
        return actuals.undoesLogarithm() ? StrictMath.log(Math.max(Double.MIN_NORMAL, scored)) : scored;
    }

    private Claim claim(Report report, int c) {
        Map<Double, Double> quantiles = new LinkedHashMap<>(
                report.forecastTails.isEmpty()
                        ? Map.of()
                        : report.forecastTails.get(c).quantiles());
        double probability = c < report.forecastProbed.length ? report.forecastProbed[c] : Double.NaN;
        if (actuals.undoesLogarithm()) {
            OriginalUnits original = report.forecastOriginal.get(c);
            quantiles.replaceAll((p, quantile) -> StrictMath.exp(quantile));
            return new Claim(original.median(), original.lower(), original.upper(), quantiles, probability);
        }
        Marginal marginal = report.forecastObserved[c];
        return new Claim(marginal.mean(), marginal.lower(), marginal.upper(), quantiles, probability);
    }
}
