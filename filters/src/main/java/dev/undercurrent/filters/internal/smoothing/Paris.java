package dev.undercurrent.filters.internal.smoothing;

import dev.undercurrent.filters.internal.filter.Recipe;
import dev.undercurrent.filters.internal.filter.Report;
import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.math.Scratch;
import dev.undercurrent.filters.internal.model.Functional;
import dev.undercurrent.filters.internal.model.Model;
import dev.undercurrent.filters.internal.model.Step;
import dev.undercurrent.filters.internal.particle.Attachments;
import dev.undercurrent.filters.internal.particle.BackwardKernel;
import dev.undercurrent.filters.internal.particle.Cloud;
import dev.undercurrent.filters.internal.particle.Move;
import dev.undercurrent.filters.internal.particle.Observer;
import dev.undercurrent.filters.internal.settings.Range;
import dev.undercurrent.filters.internal.settings.Settings;
import dev.undercurrent.filters.internal.state.StateReader;
import dev.undercurrent.filters.internal.state.StateWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Smoothing by backward sampling, after Olsson and Westerborn's PaRIS: each step draws a few plausible predecessors
 * for every particle, and the additive statistics and the fixed-lag smoother both average over them.
 */
public final class Paris implements Observer {
    private static final int MAX_DRAWS = 32;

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
    public static void attach(Recipe recipe, boolean smoothedError, Attachments attachments) {
        Settings settings = recipe.smoothing();
        boolean on = settings.choice("type", Type.PARIS) == Type.PARIS
                || recipe.extras().hindsight();
        int lag = on ? recipe.lag() : 0;
        if (smoothedError && lag == 0) {
            throw recipe.variance().error("smoothed", "is true, but there is no smoothed state: set smoothing.lag");
        }
        if (!on) {
            recipe.refuseStatistics();
            return;
        }
        BackwardKernel kernel = settings.choice("kernel", BackwardKernel.METROPOLIS);
        int draws = settings.integer("draws", 1, MAX_DRAWS, 2);
        double forgetting =
                settings.number("forgetting", new Range(x -> x > 0 && x <= 1, "be above 0 and at most 1"), 1);
        List<Functional> functionals = functionals(recipe);
        Model model = recipe.model();
        int size = attachments.particles();

        attachments.add(
                () -> new Paris(
                        kernel,
                        draws,
                        new AdditiveStatistics(functionals, forgetting, count -> 0, size),
                        lag == 0 ? null : new LagWindow(lag, model, draws, size, smoothedError)),
                8L * functionals.size() + lag * (8L * model.columns() + 4L * draws) + (smoothedError ? 4L * size : 0));
        if (!recipe.model().transition(Step.typical()).hasDensity()) {
            attachments.note(
                    "this model's transition has no density, so smoothing follows single paths and its error grows with time");
        } else if (draws == 1) {
            attachments.note("smoothing.draws is 1, so statistics follow single paths and their error grows with time");
        }
        if (kernel == BackwardKernel.EXACT) {
            attachments.noteCost("smoothing.kernel exact", "O(N^2)", 20 + 2.0 * functionals.size());
        }
        if (smoothedError) {
            attachments.noteCost("variance.smoothed", "O(lag draws N^2)", 4.0 * draws * (lag + 1));
        }
        attachments.reports(lag, functionals);
    }

    private static List<Functional> functionals(Recipe recipe) {
        List<Functional> all = new ArrayList<>(Functional.moments(recipe.model().components()));
        all.addAll(recipe.model().statistics());
        for (Functional added : recipe.extras().statistics()) {
            if (all.stream().anyMatch(other -> other.path().equals(added.path()))) {
                throw recipe.rule().error("smoothing", "already has the statistic " + added.path());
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
    public void read(Map<String, StateReader> sections) {
        statistics.read(sections);
        if (window != null) {
            window.read(sections);
        }
    }

    @Override
    public void readResized(Map<String, StateReader> sections, int storedSize, int[] chosen) {
        statistics.readResized(sections, storedSize, chosen);
    }

    @Override
    public List<Report> hindsight(Cloud cloud) {
        return window == null ? List.of() : window.hindsight(cloud.weights());
    }

    @Override
    public List<double[]> drawPath(int particle, Rng generator) {
        return window == null ? List.of() : window.drawPath(particle, generator);
    }
}
