package dev.undercurrent.filters.internal.series;

import dev.undercurrent.filters.Estimate;
import dev.undercurrent.filters.Rejection;
import dev.undercurrent.filters.StepFailure;
import dev.undercurrent.filters.Tick;
import dev.undercurrent.filters.internal.estimate.Report;
import dev.undercurrent.filters.internal.estimate.ReportedEstimate;
import dev.undercurrent.filters.internal.filter.Filter;
import dev.undercurrent.filters.internal.math.Rng;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.function.UnaryOperator;

/** One series' ticks, in the order that its filter would take them, kept for passes over all of them. */
public final class History {
    private final String name;
    private final CompiledRule rule;
    private final Admission admission;
    private final Observations observations;
    private final List<Tick> ticks = new ArrayList<>();

    public History(String name, CompiledRule rule) {
        this.name = name;
        this.rule = rule;
        admission = new Admission(rule.time());
        observations = new Observations(rule);
    }

    /** Keeps a tick, unless a series would reject it. */
    public Optional<Rejection> accept(Tick tick) {
        Optional<Rejection> rejection = observations.whyUnusable(tick).or(() -> admission.whyRefused(tick));
        if (rejection.isEmpty()) {
            observations.use(tick.values());
            for (Tick due = admission.admit(tick); due != null; due = admission.nextDue()) {
                ticks.add(due);
            }
        }
        return rejection;
    }

    public List<Tick> ticks() {
        while (admission.held() > 0) {
            ticks.add(admission.release());
        }
        return ticks;
    }

    /** Each tick's observation after the transform; empty if it has none. */
    public List<double[]> observations() {
        Observations transform = new Observations(rule);
        List<double[]> all = new ArrayList<>();
        for (Tick tick : ticks()) {
            double[] values = tick.values();
            boolean usable = !Observations.exceed(values, Observations.LARGEST_VALUE);
            all.add(Objects.requireNonNullElse(usable ? transform.of(values) : null, new double[0]));
            transform.use(usable ? values : new double[0]);
        }
        return all;
    }

    /** Runs the series under a rule, with {@code edit} applied to each tick, and stops when {@code steps} answers false. */
    public void run(CompiledRule other, boolean full, UnaryOperator<Tick> edit, BiPredicate<Tick, Report> steps) {
        Tracker tracker = new Tracker(other, Rng.key(other.seed(), name), full);
        for (Tick tick : ticks()) {
            if (!steps.test(tick, step(tracker, edit.apply(tick)))) {
                return;
            }
        }
    }

    /** A pass over a whole series has no use for a result with a hole in it, so a failure ends the pass. */
    private Report step(Tracker tracker, Tick tick) {
        try {
            return tracker.stepAccepted(tick);
        } catch (Exception | AssertionError e) {
            throw new StepFailedException(new StepFailure(name, tick, e, false));
        }
    }

    /** The estimate of every step given all of them, under a rule that keeps every step. {@code stepped} hears of each step. */
    public List<Estimate> smooth(Runnable stepped) {
        Tracker tracker = new Tracker(rule, Rng.key(rule.seed(), name), true);
        List<Report> reports = new ArrayList<>();
        for (Tick tick : ticks()) {
            Filter before = tracker.filter();
            Report report = step(tracker, tick);
            // What follows a reset says nothing about what came before it.
            if (before != null && !before.equals(tracker.filter())) {
                revise(reports, before);
            }
            reports.add(report);
            stepped.run();
        }
        Optional.ofNullable(tracker.filter()).ifPresent(filter -> revise(reports, filter));
        return reports.stream()
                .<Estimate>map(report -> new ReportedEstimate(name, rule.model().components(), report.asSmoothed()))
                .toList();
    }

    private static void revise(List<Report> reports, Filter filter) {
        int step = reports.size() - 1;
        for (Report smoothed : filter.smoothAll()) {
            Report report = reports.get(--step);
            report.state = smoothed.state;
            report.regimes = smoothed.regimes;
        }
    }
}
