package dev.undercurrent.filters.internal.series;

import dev.undercurrent.filters.internal.discrete.ForwardFilter;
import dev.undercurrent.filters.internal.discrete.GridFilter;
import dev.undercurrent.filters.internal.filter.Method;
import dev.undercurrent.filters.internal.filter.Recipe;
import dev.undercurrent.filters.internal.gaussian.GaussianSumMethods;
import dev.undercurrent.filters.internal.kalman.KalmanFilter;
import dev.undercurrent.filters.internal.learning.KalmanBank;
import dev.undercurrent.filters.internal.neural.Amortized;
import dev.undercurrent.filters.internal.switching.Cgomsm;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/** The filters, by the name that {@code filter.type} gives them. */
public final class Methods {
    private static final Map<String, Function<Recipe, Method>> BY_TYPE = Map.ofEntries(
            Map.entry("sir", ParticleMethods::sir),
            Map.entry("guided", ParticleMethods::guided),
            Map.entry("apf", ParticleMethods::auxiliary),
            Map.entry("sqmc", ParticleMethods::quasiRandom),
            Map.entry("isir", ParticleMethods::independent),
            Map.entry("kalman", KalmanFilter::method),
            Map.entry("kalman-bank", KalmanBank::method),
            Map.entry("switching-kalman", GaussianSumMethods::switchingKalman),
            Map.entry("gauss-hermite", GaussianSumMethods::gaussHermite),
            Map.entry("rbpf", GaussianSumMethods::raoBlackwellized),
            Map.entry("amortized", Amortized::method),
            Map.entry("grid", GridFilter::method),
            Map.entry("forward", ForwardFilter::method),
            Map.entry("cgomsm", Cgomsm::method));

    private Methods() {}

    public static Set<String> types() {
        return BY_TYPE.keySet();
    }

    static Method from(Recipe recipe) {
        Optional<String> only = recipe.model().onlyFilter();
        Function<Recipe, Method> method = recipe.filter().choice("type", BY_TYPE, only.orElse("sir"));
        if (only.isPresent() && !only.get().equals(recipe.filterType())) {
            throw recipe.impossible("given parameters. Use " + only.get());
        }
        return method.apply(recipe);
    }
}
