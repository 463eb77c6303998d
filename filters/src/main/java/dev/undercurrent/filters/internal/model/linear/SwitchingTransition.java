package dev.undercurrent.filters.internal.model.linear;

import dev.undercurrent.filters.internal.math.Elementary;
import dev.undercurrent.filters.internal.math.Kernels;
import dev.undercurrent.filters.internal.math.LinearMap;
import dev.undercurrent.filters.internal.math.MarkovChain;
import dev.undercurrent.filters.internal.math.Matrices;
import dev.undercurrent.filters.internal.math.Rng;
import dev.undercurrent.filters.internal.math.Scratch;
import dev.undercurrent.filters.internal.model.Transition;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;

/**
 * A regime that moves by a Markov chain, and then a state that moves by the new regime's linear map. Its conditionals are the
 * states themselves, whose last column is the regime.
 */
public record SwitchingTransition(MarkovChain chain, List<LinearMap> maps) implements Transition {
    private static final MarkovChain ONE_REGIME = new MarkovChain(Matrices.column(1));

    public static SwitchingTransition single(LinearMap map) {
        return new SwitchingTransition(ONE_REGIME, List.of(map));
    }

    @Override
    public void draw(double[][] conditionals, Rng random, double[][] to) {
        int size = conditionals.length - 1;
        double[] regimes = to[size];
        Arrays.setAll(regimes, i -> chain.next((int) conditionals[size][i], random));
        try (Scratch scratch = Scratch.open(regimes.length)) {
            double[][] normals = scratch.columns(size);
            Arrays.stream(normals).forEach(random::normals);
            double[] mean = scratch.column();
            double[] noise = scratch.column();
            for (int regime = 0; regime < maps.size(); regime++) {
                LinearMap map = maps.get(regime);
                for (int c = 0; c < size; c++) {
                    Matrices.applyRow(
                            map.matrix(), c, conditionals, map.offset().get(c), mean);
                    Matrices.applyRow(map.noise().root(), c, normals, 0, noise);
                    Kernels.addScaled(noise, 1, mean);
                    Kernels.copyWhere(regimes, regime, mean, to[c]);
                }
            }
        }
    }

    @Override
    public Density density() {
        return Density.boundedIf(maps.stream().noneMatch(map -> map.noise().singular()));
    }

    @Override
    public void logDensity(double[][] conditionals, double[][] states, double[] out) {
        int size = conditionals.length - 1;
        double peak = logConstant().orElseThrow();
        try (Scratch scratch = Scratch.open(out.length)) {
            double[][] residuals = scratch.columns(size);
            double[] densities = scratch.column();
            for (int regime = 0; regime < maps.size(); regime++) {
                LinearMap map = maps.get(regime);
                map.means(conditionals, residuals);
                for (int c = 0; c < size; c++) {
                    Kernels.subtract(states[c], residuals[c], residuals[c]);
                }
                map.noise().logKernel(residuals, map.noise().logPeak() - peak, densities);
                Kernels.copyWhere(states[size], regime, densities, out);
            }
        }
        for (int i = 0; i < out.length; i++) {
            out[i] += Elementary.log(chain.probability((int) conditionals[size][i], (int) states[size][i]));
        }
    }

    @Override
    public OptionalDouble logConstant() {
        return maps.stream().mapToDouble(map -> map.noise().logPeak()).max();
    }
}
