package dev.undercurrent.filters.internal.filter.smoothing;

import dev.undercurrent.filters.internal.filter.FilterRequest;
import dev.undercurrent.filters.internal.filter.estimate.Report;
import dev.undercurrent.filters.internal.filter.particle.BackwardKernel;
import dev.undercurrent.filters.internal.filter.particle.Cloud;
import dev.undercurrent.filters.internal.filter.particle.Move;
import dev.undercurrent.filters.internal.filter.particle.Observer;
import dev.undercurrent.filters.internal.filter.particle.ParticleFilterBuilder;
import dev.undercurrent.filters.internal.io.settings.RuleKeys;
import dev.undercurrent.filters.internal.io.settings.Settings;
import dev.undercurrent.filters.internal.io.state.StateReader;
import dev.undercurrent.filters.internal.io.state.StateWriter;
import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.math.Scratch;
import dev.undercurrent.filters.internal.model.Capability;
import dev.undercurrent.filters.internal.model.Functional;
import dev.undercurrent.filters.internal.model.Model;
import dev.undercurrent.filters.internal.model.Step;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Smoothing by backward sampling, after Olsson and Westerborn's PaRIS: each step draws a few plausible predecessors
 * for every particle, and the additive statistics and the fixed-lag smoother both average over them.
 */
public final class Paris implements Observer {
    private enum Type {
        PARIS,
        NONE
    }

    private final BackwardKernel kernel;
    private final AdditiveStatistics statistics;
    private final @Nullable LagWindow window;
    private final int[][] draws;
    private final Rng random = new Rng(0);

    private Paris(BackwardKernel kernel, int draws, AdditiveStatistics statistics, @Nullable LagWindow window) {
        this.kernel = kernel;
        this.draws = new int[draws][];
        this.statistics = statistics;
        this.window = window;
    }

    /** Attaches what the {@code smoothing} settings ask for. */
    public static void attach(FilterRequest request, boolean smoothedError, ParticleFilterBuilder builder) {
        Settings settings = request.smoothing();
        boolean on = settings.choice("type", Type.PARIS) == Type.PARIS
                || request.options().keepsEveryStep();
        int lag = on ? request.lag() : 0;
        if (smoothedError && lag == 0) {
            throw request.variance().error("smoothed", "is true, but there is no smoothed state: set smoothing.lag");
        }
        if (!on) {
            request.refuseStatistics();
            return;
        }
        BackwardKernel kernel = settings.choice("kernel", BackwardKernel.METROPOLIS);
        int draws = settings.get(RuleKeys.SMOOTHING_DRAWS);
        double forgetting = settings.get(RuleKeys.FORGETTING);
        List<Functional> functionals = functionals(request);
        Model model = request.model();
        int size = builder.particles();

        builder.add(
                () -> new Paris(
                        kernel,
                        draws,
                        new AdditiveStatistics(functionals, forgetting, count -> 0, size),
                        lag == 0 ? null : new LagWindow(lag, model, draws, size, smoothedError)),
                8L * functionals.size() + lag * (8L * model.columns() + 4L * draws) + (smoothedError ? 4L * size : 0));
        builder.declareSmoothing(lag, functionals);
        if (!request.model().transition(Step.typical()).density().exists()) {
            builder.note(
                    "this model's transition has no density, so smoothing follows single paths and its error grows with time");
        } else if (draws == 1) {
            builder.note("smoothing.draws is 1, so statistics follow single paths and their error grows with time");
        }
        if (kernel == BackwardKernel.EXACT) {
            builder.noteCost("smoothing.kernel exact", "O(N^2)", 20 + 2.0 * functionals.size());
        }
        if (smoothedError) {
            builder.noteCost("variance.smoothed", "O(lag draws N^2)", 4.0 * draws * (lag + 1));
        }
    }

    private static List<Functional> functionals(FilterRequest request) {
        List<Functional> all =
                new ArrayList<>(Functional.moments(request.model().components()));
        request.model().find(Capability.STATISTICS).ifPresent(all::addAll);
        for (Functional added : request.options().statistics()) {
            if (all.stream().anyMatch(other -> other.path().equals(added.path()))) {
                throw request.rule().error("smoothing", "already has the statistic " + added.path());
            }
            all.add(added);
        }
        return List.copyOf(all);
    }

    @Override
    public void observe(Move move, Report report) {
        try (Scratch scratch = Scratch.open(move.to().size())) {
            random.reseed(move.step().seed(), Rng.Purpose.SMOOTHING);

            BackwardKernel.Average average = kernel.average(move, draws.length, window != null);
            if (average == BackwardKernel.Average.OF_DRAWS || window != null) {
                for (int m = 0; m < draws.length; m++) {
                    draws[m] = scratch.indices();
                }
                kernel.draw(move, random, draws);
            }
            switch (average) {
                case OF_DRAWS -> statistics.update(statistics.functionals(), move, draws);
                case OF_PAIRS ->
                    statistics.updateByPairs(move, random.index(move.to().size()));
                case OF_ALL -> statistics.updateExactly(move);
            }
            report.functionals = statistics.functionals();
            report.statistics = statistics.values(move.to());
            if (window != null && !move.step().first()) {
                window.update(move, draws, report);
            }
        }
    }

    @Override
    public void write(StateWriter out) {
        statistics.write(out);
        if (window != null) {
            window.write(out);
        }
    }

    @Override
    public void read(StateReader in) {
        statistics.read(in);
        if (window != null) {
            window.read(in);
        }
    }

    @Override
    public void readResized(StateReader in, int storedSize, int[] chosen) {
        statistics.readResized(in, storedSize, chosen);
    }

    @Override
    public List<Report> smoothAll(Cloud cloud) {
        return window == null ? List.of() : window.smoothAll(cloud.weights());
    }

    @Override
    public List<double[]> drawPath(int particle, Rng generator) {
        return window == null ? List.of() : window.drawPath(particle, generator);
    }
}
