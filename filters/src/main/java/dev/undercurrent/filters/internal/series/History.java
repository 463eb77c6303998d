package dev.undercurrent.filters.internal.series;

import dev.undercurrent.filters.Estimate;
import dev.undercurrent.filters.Rejection;
import dev.undercurrent.filters.Tick;
import dev.undercurrent.filters.internal.filter.Filter;
import dev.undercurrent.filters.internal.filter.Report;
import dev.undercurrent.filters.internal.filter.ReportedEstimate;
import dev.undercurrent.filters.internal.math.Rng;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/** One series' ticks, in the order that its filter would take them, kept for passes over all of them. */
public final class History {
    private final String name;
    private final Plan plan;
    private final Admission admission;
    private final Observations observations;
    private final List<Tick> ticks = new ArrayList<>();

    public History(String name, Plan plan) {
        this.name = name;
        this.plan = plan;
        admission = new Admission(plan.time());
        observations = new Observations(plan);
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
        Observations transform = new Observations(plan);
        List<double[]> all = new ArrayList<>();
        for (Tick tick : ticks()) {
            double[] values = tick.values();
            boolean usable = !Observations.exceed(values, Observations.LARGEST_VALUE);
            all.add(Objects.requireNonNullElse(usable ? transform.of(values) : null, new double[0]));
            transform.use(usable ? values : new double[0]);
        }
        return all;
    }

    /** A tracker for this series under another plan, which reports in full or only the likelihood and moments. */
    public Tracker tracker(Plan other, boolean full) {
        return new Tracker(other, Rng.key(other.seed(), name), full);
    }

    /** The estimate of every step given all of them, under a plan that was made for hindsight. {@code stepped} hears of each step. */
    public List<Estimate> smooth(Runnable stepped) {
        Tracker tracker = tracker(plan, true);
        List<Report> reports = new ArrayList<>();
        for (Tick tick : ticks()) {
            Filter before = tracker.filter();
            Report report = tracker.step(tick);
            // What follows a reset says nothing about what came before it.
            if (before != null && !before.equals(tracker.filter())) {
                revise(reports, before);
            }
            reports.add(report);
            stepped.run();
        }
        Optional.ofNullable(tracker.filter()).ifPresent(filter -> revise(reports, filter));
        return reports.stream()
                .<Estimate>map(report -> new ReportedEstimate(name, plan.model().components(), report.inHindsight()))
                .toList();
    }

    private static void revise(List<Report> reports, Filter filter) {
        int step = reports.size() - 1;
        for (Report smoothed : filter.hindsight()) {
            Report report = reports.get(--step);
            report.state = smoothed.state;
            report.regimes = smoothed.regimes;
        }
    }
}
