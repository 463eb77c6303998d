package dev.undercurrent.filters.internal.series;

import dev.undercurrent.filters.Estimate;
import dev.undercurrent.filters.Marginal;
import dev.undercurrent.filters.StepFailure;
import dev.undercurrent.filters.Tick;
import dev.undercurrent.filters.internal.filter.Filter;
import dev.undercurrent.filters.internal.filter.estimate.Report;
import dev.undercurrent.filters.internal.filter.estimate.ReportedEstimate;
import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.model.display.View;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Smooths a whole {@link History}. Where the filter restarts, each stretch is smoothed by itself. */
public final class HistorySmoother {
    /** Smoothing seldom moves a state by this many of its filtered standard deviations. */
    private static final double DRAGGED = 3;

    private HistorySmoother() {}

    /** The estimate of every step given all of them, under a rule that keeps every step. {@code stepped} hears of each step. */
    public static List<Estimate> smooth(History history, Runnable stepped) {
        CompiledRule rule = history.rule();
        String name = history.name();
        Tracker tracker = new Tracker(rule, Rng.key(rule.seed(), name), true);
        List<Report> reports = new ArrayList<>();
        for (Tick tick : history.ticks()) {
            Filter before = tracker.filter();
            Report report = history.step(tracker, tick);
            if (report.fault != null) {
                throw new StepFailedException(new StepFailure(name, tick, new OutOfDomain(report.fault), false));
            }
            // What follows a reset says nothing about what came before it.
            if (before != null && !before.equals(tracker.filter())) {
                revise(reports, before);
            }
            reports.add(report);
            stepped.run();
        }
        Optional.ofNullable(tracker.filter()).ifPresent(filter -> revise(reports, filter));
        View view = rule.view();
        return reports.stream()
                .<Estimate>map(report -> new ReportedEstimate(name, view, report.asSmoothed()))
                .toList();
    }

    private static void revise(List<Report> reports, Filter filter) {
        int step = reports.size() - (filter.smoothsLatest() ? 0 : 1);
        for (Report smoothed : filter.smoothAll()) {
            boolean nextLost = step < reports.size() && reports.get(step).lostTrack;
            Report report = reports.get(--step);
            // A tick that threw the filter off drags the steps before it too.
            report.lostTrack |= nextLost
                    && !report.clipped
                    && IntStream.range(0, report.state.length)
                            .anyMatch(c -> Math.abs(smoothed.state[c].mean() - report.state[c].mean())
                                    > DRAGGED * report.state[c].sd());
            report.lostTrack |= smoothed.lostTrack;
            report.state = smoothed.lostTrack ? withFilteredSpread(smoothed.state, report.state) : smoothed.state;
            report.regimes = smoothed.regimes;
            report.ess = filter.smoothsLatest() ? smoothed.ess : report.ess;
            if (!smoothed.parameters.posterior().isEmpty()) {
                report.parameters = smoothed.parameters;
            }
        }
    }

    /** For a step whose smoother has collapsed. Later ticks only narrow a state on average, so the filter's spread is the safe one. */
    private static Marginal[] withFilteredSpread(Marginal[] smoothed, Marginal[] filtered) {
        return IntStream.range(0, smoothed.length)
                .mapToObj(c -> Report.normal(smoothed[c].mean(), Math.max(smoothed[c].sd(), filtered[c].sd())))
                .toArray(Marginal[]::new);
    }
}
