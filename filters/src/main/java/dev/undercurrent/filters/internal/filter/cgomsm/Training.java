package dev.undercurrent.filters.internal.filter.cgomsm;

import dev.undercurrent.filters.Progress;
import dev.undercurrent.filters.internal.filter.FilterRequest;
import dev.undercurrent.filters.internal.filter.estimate.Report;
import dev.undercurrent.filters.internal.io.settings.Settings;
import dev.undercurrent.filters.internal.math.Elementary;
import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.math.Sums;
import dev.undercurrent.filters.internal.model.Model;
import dev.undercurrent.filters.internal.model.Simulation;
import dev.undercurrent.filters.internal.model.Step;
import dev.undercurrent.filters.internal.model.Transition;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** Learns a CGOMSM that approximates a stationary model: simulate it, cluster its states, then run EM. */
record Training(int regimes, int samples, int iterations) {
    /** Many short paths from the stationary distribution see more of a slow model's range than one long path. */
    private static final int PATH_LENGTH = 250;

    private static final int BURN_IN = 50;

    /**
     * EM raises the likelihood, which with few regimes can spend them on the noise's shape and filter worse. The result is
     * the latest iterate whose error is within this share of the least.
     */
    private static final double TOLERATED_LOSS = 0.02;

    private static final int JUDGED_PATHS = 80;

    static Training from(Settings settings, int maxRegimes) {
        return new Training(
                settings.integer("regimes", 1, maxRegimes, 5),
                settings.integer("samples", 1000, 1_000_000, 40_000),
                settings.integer("iterations", 0, 10_000, 100));
    }

    Cgomsm learn(FilterRequest request, Transition stationary) {
        Model model = request.model();
        List<double[][]> paths = new ArrayList<>();
        while (paths.size() * PATH_LENGTH < samples) {
            paths.add(simulate(new Simulation(model, Rng.combine(request.seed(), paths.size()), step -> stationary)));
        }
        Progress progress = request.options().progress();
        return learn(paths, model.components().size(), request.seed(), progress)
                .orElseThrow(() -> request.impossible(
                        "observations that vary, within the range of a double, when the model is simulated"));
    }

    /** Empty if the observations don't vary. */
    Optional<Cgomsm> learn(List<double[][]> paths, int stateSize, long seed, Progress progress) {
        CgomsmEm em = new CgomsmEm(paths, stateSize, regimes);
        if (!em.hasSpread()) {
            return Optional.empty();
        }
        String task = "Learning " + regimes + " regimes";
        progress.report(task, 0, iterations + 1L);
        Cgomsm cgomsm = em.start(new Rng(seed));
        Cgomsm kept = cgomsm;
        double least = Double.POSITIVE_INFINITY;
        for (int iteration = 1; iteration <= iterations; iteration++) {
            progress.report(task, iteration, iterations + 1L);
            cgomsm = em.improve(cgomsm);
            if (Integer.bitCount(iteration) == 1 || iteration == iterations) {
                double error = logError(cgomsm, paths);
                if (error <= least + TOLERATED_LOSS) {
                    kept = cgomsm;
                    least = Math.min(least, error);
                }
            }
        }
        progress.report(task, iterations + 1L, iterations + 1L);
        return Optional.of(kept);
    }

    /** The logarithm of the filter's squared error on the paths, averaged over the components. */
    private static double logError(Cgomsm cgomsm, List<double[][]> paths) {
        Branching branching = new Branching(cgomsm);
        double[] squares = new double[cgomsm.stateSize()];
        Step step = new Step();
        for (double[][] path : paths.subList(0, Math.min(paths.size(), JUDGED_PATHS))) {
            CgomsmFilter filter = new CgomsmFilter(branching, 0);
            double[] previous = null;
            for (int t = 0; t < path[0].length; t++) {
                double[] y = Arrays.copyOfRange(Kernels.row(path, t), squares.length, path.length);
                Report report = new Report(false);
                step.at(0, t, t == 0 ? Step.Phase.START : Step.Phase.CONTINUE, 1);
                if (!filter.advance(
                        step.observing(y).after(previous), own -> Double.isFinite(own.logPredictive), report)) {
                    return Double.POSITIVE_INFINITY;
                }
                for (int c = 0; c < squares.length; c++) {
                    double miss = report.state[c].mean() - path[c][t];
                    squares[c] += miss * miss;
                }
                previous = y;
            }
        }
        Elementary.log(squares);
        return Sums.sum(squares) / squares.length;
    }

    /** Columns of (x, y) over one path. */
    private static double[][] simulate(Simulation simulation) {
        for (int step = 1; step < BURN_IN; step++) {
            simulation.next();
        }
        int stateSize = simulation.state().length;
        double[][] path = new double[stateSize + simulation.next().length][PATH_LENGTH + 1];
        for (int step = 0; step <= PATH_LENGTH; step++) {
            double[] y = simulation.next();
            double[] x = simulation.state();
            for (int c = 0; c < path.length; c++) {
                path[c][step] = c < stateSize ? x[c] : y[c - stateSize];
            }
        }
        return path;
    }
}
