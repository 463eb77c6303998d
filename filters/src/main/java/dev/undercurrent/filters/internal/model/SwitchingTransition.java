package dev.undercurrent.filters.internal.model;

import dev.undercurrent.filters.internal.math.Elementary;
import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.LinearMap;
import dev.undercurrent.filters.internal.math.Matrices;
import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.math.Scratch;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * A regime that moves by a Markov chain, and then a state that moves by the new regime's linear map. Its law is the
 * state itself, whose last column is the regime.
 */
public record SwitchingTransition(MarkovChain chain, List<LinearMap> maps) implements Transition {
    private static final MarkovChain ONE_REGIME = new MarkovChain(Matrices.column(1));

    /** The transition in this form, if it is linear within each regime. */
    public static Optional<SwitchingTransition> of(Transition transition) {
        if (transition instanceof LinearTransition linear) {
            return Optional.of(single(linear.map()));
        }
        return transition instanceof SwitchingTransition switching ? Optional.of(switching) : Optional.empty();
    }

    public static SwitchingTransition single(LinearMap map) {
        return new SwitchingTransition(ONE_REGIME, List.of(map));
    }

    @Override
    public void condition(double[][] from, Step step, double[][] law) {
        Kernels.copy(from, law);
    }

    @Override
    public boolean dependsOnStep() {
        return false;
    }

    @Override
    public void draw(double[][] law, Rng random, double[][] to) {
        int size = law.length - 1;
        double[] regimes = to[size];
        Arrays.setAll(regimes, i -> chain.next((int) law[size][i], random));
        try (Scratch scratch = Scratch.open(regimes.length)) {
            double[][] normals = scratch.columns(size);
            Arrays.stream(normals).forEach(random::normals);
            double[] mean = scratch.column();
            double[] noise = scratch.column();
            for (int regime = 0; regime < maps.size(); regime++) {
                LinearMap map = maps.get(regime);
                for (int c = 0; c < size; c++) {
                    Matrices.applyRow(map.matrix(), c, law, map.offset().get(c), mean);
                    Matrices.applyRow(map.noise().root(), c, normals, 0, noise);
                    Kernels.addScaled(noise, 1, mean);
                    Kernels.copyWhere(regimes, regime, mean, to[c]);
                }
            }
        }
    }

    @Override
    public boolean hasDensity() {
        return maps.stream().noneMatch(map -> map.noise().singular());
    }

    @Override
    public void logDensity(double[][] law, double[][] states, double[] out) {
        int size = law.length - 1;
        double peak =
                maps.stream().mapToDouble(map -> map.noise().logPeak()).max().orElseThrow();
        try (Scratch scratch = Scratch.open(out.length)) {
            double[][] residuals = scratch.columns(size);
            double[] densities = scratch.column();
            for (int regime = 0; regime < maps.size(); regime++) {
                LinearMap map = maps.get(regime);
                map.means(law, residuals);
                for (int c = 0; c < size; c++) {
                    Kernels.subtract(states[c], residuals[c], residuals[c]);
                }
                map.noise().logKernel(residuals, map.noise().logPeak() - peak, densities);
                Kernels.copyWhere(states[size], regime, densities, out);
            }
        }
        for (int i = 0; i < out.length; i++) {
            out[i] += Elementary.log(chain.probability((int) law[size][i], (int) states[size][i]));
        }
    }
}
