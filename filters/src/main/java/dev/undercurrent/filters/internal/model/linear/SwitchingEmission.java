package dev.undercurrent.filters.internal.model.linear;

import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.math.Scratch;
import dev.undercurrent.filters.internal.model.Emission;
import java.util.List;
import java.util.function.BiConsumer;

/** A linear emission that depends on the regime, which is the state's last column. */
public record SwitchingEmission(List<LinearEmission> regimes) implements Emission {
    /** Works each regime out for all rows, and keeps it for the rows that are in it. */
    private void byRegime(double[][] states, double[][] out, BiConsumer<LinearEmission, double[][]> compute) {
        try (Scratch scratch = Scratch.open(out[0].length)) {
            double[][] all = scratch.columns(out.length);
            for (int regime = 0; regime < regimes.size(); regime++) {
                compute.accept(regimes.get(regime), all);
                for (int c = 0; c < out.length; c++) {
                    Kernels.copyWhere(states[states.length - 1], regime, all[c], out[c]);
                }
            }
        }
    }

    @Override
    public void logLikelihood(double[][] states, double[] y, double[] out) {
        byRegime(states, new double[][] {out}, (emission, all) -> emission.logLikelihood(states, y, all[0]));
    }

    @Override
    public void normalScores(double[][] states, int component, double value, double[] out) {
        byRegime(
                states,
                new double[][] {out},
                (emission, all) -> emission.normalScores(states, component, value, all[0]));
    }

    @Override
    public void draw(double[][] states, Rng random, double[][] out) {
        byRegime(states, out, (emission, all) -> emission.draw(states, random, all));
    }

    @Override
    public boolean moments(double[][] states, int component, double[] means, double[] variances) {
        byRegime(
                states,
                new double[][] {means, variances},
                (emission, all) -> emission.moments(states, component, all[0], all[1]));
        return true;
    }
}
