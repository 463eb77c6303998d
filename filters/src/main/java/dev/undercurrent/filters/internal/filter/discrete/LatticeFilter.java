package dev.undercurrent.filters.internal.filter.discrete;

import dev.undercurrent.filters.internal.filter.Filter;
import dev.undercurrent.filters.internal.filter.FilterFactory;
import dev.undercurrent.filters.internal.filter.StoredSteps;
import dev.undercurrent.filters.internal.filter.estimate.Report;
import dev.undercurrent.filters.internal.filter.summary.Calibration;
import dev.undercurrent.filters.internal.filter.summary.Forecasts;
import dev.undercurrent.filters.internal.filter.summary.ObservationMixture;
import dev.undercurrent.filters.internal.filter.summary.SimulatedSums;
import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import dev.undercurrent.filters.internal.math.Elementary;
import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.Scratch;
import dev.undercurrent.filters.internal.math.Sums;
import dev.undercurrent.filters.internal.model.Model;
import dev.undercurrent.filters.internal.model.Step;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.function.Predicate;

/** The exact filter and smoother for a finite set of states (a {@link Lattice}), by the forward and the backward recursion. */
final class LatticeFilter implements Filter {
    /** A past step with its filtered weights. */
    @SuppressWarnings("ArrayRecordComponent") // It is never changed or compared.
    private record Link(Step step, double[] weights) {}

    private final Model model;
    private final Lattice lattice;
    private final int lag;
    private final double[] weights;

    /** The latest step and the {@code lag} before it, newest first. */
    private final Deque<Link> links = new ArrayDeque<>();

    private LatticeFilter(Model model, Lattice lattice, int lag) {
        this.model = model;
        this.lattice = lattice;
        this.lag = lag;
        weights = new double[lattice.size()];
        weights[0] = 1;
    }

    static FilterFactory factory(String family, Model model, Lattice lattice, int lag) {
        long bytes = (lag + 1L) * (100 + 8L * lattice.size());
        return new FilterFactory(family, () -> new LatticeFilter(model, lattice, lag), bytes)
                .smoothing(lag)
                .switching(model.regimes());
    }

    @Override
    public boolean advance(Step step, Predicate<Report> gate, Report report) {
        try (Scratch scratch = Scratch.open(weights.length)) {
            double[][] states = lattice.states(step);
            double[] next = scratch.column();
            Kernels.combine(lattice.kernel(step), weights, next);
            double[] y = step.observation();
            if (y != null) {
                Calibration.measure(model, step, states, next, report);
                double[] likelihoods = scratch.column();
                model.emission(step).logLikelihood(states, y, likelihoods);
                double max = Kernels.max(likelihoods);
                Elementary.exp(likelihoods, 1, -max, likelihoods);
                Kernels.multiply(likelihoods, next, next);
                double total = Sums.sum(next);
                // Only a grid with negative weights can give a total that is not positive.
                report.logPredictive = total > 0 ? max + Elementary.log(total) : Double.NaN;
                if (!gate.test(report)) {
                    return false;
                }
                Kernels.affine(next, 1 / total, 0, next);
            }
            Kernels.copy(next, weights);
            lattice.describe(states, weights, report);
            if (lag > 0) {
                remember(step, report);
            }
            return true;
        }
    }

    private void remember(Step step, Report report) {
        links.addFirst(new Link(step.copy(), weights.clone()));
        if (links.size() - 1 > lag) {
            links.removeLast();
        }
        if (links.size() - 1 == lag) {
            report.smoothed = smooth(lag - 1).get(0).state;
        }
    }

    @Override
    public List<Report> smoothAll() {
        return smooth(0);
    }

    private List<Report> smooth(int skipped) {
        List<Report> reports = new ArrayList<>();
        double[] smoothed = weights.clone();
        double[] ratios = new double[weights.length];
        Link later = null;
        int back = 0;
        for (Link link : links) {
            if (later != null) {
                double[][] kernel = lattice.kernel(later.step);
                Kernels.combine(kernel, link.weights, ratios);
                Arrays.setAll(ratios, j -> ratios[j] == 0 ? 0 : smoothed[j] / ratios[j]);
                Arrays.setAll(smoothed, i -> link.weights[i] * Sums.dot(kernel[i], ratios));
                if (back++ >= skipped) {
                    Report report = new Report(true);
                    lattice.describe(lattice.states(link.step), smoothed, report);
                    reports.add(report);
                }
            }
            later = link;
        }
        return reports;
    }

    /** Observations in between count as missing. */
    @Override
    public void forecast(Step step, List<Report> reports) {
        Forecasts.walk(weights, step, reports, this::movedOn, this::describeFuture);
        SimulatedSums.fromStates(model, lattice.states(step), weights, step, reports);
    }

    private double[] movedOn(double[] before, Step next) {
        double[] after = before.clone();
        Kernels.combine(lattice.kernel(next), before, after);
        return after;
    }

    private void describeFuture(double[] future, Step last, Report report) {
        double[][] states = lattice.states(last);
        Report described = new Report(true);
        lattice.describe(states, future, described);
        report.forecastState = described.state;
        ObservationMixture.forecast(model, last, states, future, report);
    }

    @Override
    public void write(StateWriter out) {
        lattice.write(out);
        out.vector(weights);
        if (lag > 0) {
            out.items("window " + lag, links, (link, body) -> {
                StoredSteps.write(link.step, body);
                body.doubles(link.weights);
            });
            StoredSteps.writeTicks("window " + lag, links.stream().map(Link::step), out);
        }
    }

    @Override
    public void read(StateReader in) {
        if (lattice.adopt(in, weights)) {
            in.items(
                    "window " + lag,
                    body -> links.addLast(new Link(StoredSteps.read(body), body.doubles(new double[weights.length]))));
        }
        StoredSteps.readTicks("window " + lag, links.stream().map(Link::step), in);
    }
}
