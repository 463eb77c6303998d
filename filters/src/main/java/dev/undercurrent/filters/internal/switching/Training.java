package dev.undercurrent.filters.internal.switching;

import dev.undercurrent.filters.Progress;
import dev.undercurrent.filters.internal.filter.Recipe;
import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.model.Simulation;
import dev.undercurrent.filters.internal.model.Transition;
import dev.undercurrent.filters.internal.settings.Settings;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Learns a CGOMSM that approximates a stationary model: simulate it, cluster its states, then run EM. */
record Training(int regimes, int samples, int iterations) {
    /** Many short paths from the stationary law see more of a slow model's range than one long path. */
    private static final int PATH_LENGTH = 250;

    private static final int BURN_IN = 50;

    static Training from(Settings settings, int maxRegimes) {
        return new Training(
                settings.integer("regimes", 1, maxRegimes, 5),
                settings.integer("samples", 1000, 1_000_000, 40_000),
                settings.integer("iterations", 0, 10_000, 100));
    }

    Cgomsm learn(Recipe recipe, Transition stationary) {
        List<double[][]> paths = new ArrayList<>();
        while (paths.size() * PATH_LENGTH < samples) {
            paths.add(simulate(new Simulation(recipe.model(), Rng.combine(recipe.seed(), paths.size()), stationary)));
        }
        return learn(
                        paths,
                        recipe.model().components().size(),
                        recipe.seed(),
                        recipe.extras().progress())
                .orElseThrow(() -> recipe.impossible(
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
        for (int iteration = 1; iteration <= iterations; iteration++) {
            progress.report(task, iteration, iterations + 1L);
            cgomsm = em.improve(cgomsm);
        }
        progress.report(task, iterations + 1L, iterations + 1L);
        return Optional.of(cgomsm);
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
