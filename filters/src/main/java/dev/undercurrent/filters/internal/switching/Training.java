package dev.undercurrent.filters.internal.switching;

import dev.undercurrent.filters.internal.filter.Recipe;
import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.model.Model;
import dev.undercurrent.filters.internal.model.Simulation;
import dev.undercurrent.filters.internal.model.Transition;
import dev.undercurrent.filters.internal.settings.Settings;
import java.util.ArrayList;
import java.util.List;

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
        String task = "Learning " + regimes + " regimes for " + recipe.modelType();
        Model model = recipe.model();
        recipe.progress().report(task, 0, iterations + 1L);
        List<double[][]> paths = new ArrayList<>();
        while (paths.size() * PATH_LENGTH < samples) {
            paths.add(simulate(new Simulation(model, Rng.combine(recipe.seed(), paths.size()), stationary)));
        }
        CgomsmEm em = new CgomsmEm(paths, model.components().size(), regimes);
        if (!em.hasSpread()) {
            throw recipe.impossible(
                    "observations that vary, within the range of a double, when the model is simulated");
        }
        Cgomsm cgomsm = em.start(new Rng(recipe.seed()));
        for (int iteration = 1; iteration <= iterations; iteration++) {
            recipe.progress().report(task, iteration, iterations + 1L);
            cgomsm = em.improve(cgomsm);
        }
        recipe.progress().report(task, iterations + 1L, iterations + 1L);
        return cgomsm;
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
