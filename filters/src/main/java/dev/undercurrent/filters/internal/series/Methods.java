package dev.undercurrent.filters.internal.series;

import dev.undercurrent.filters.internal.filter.Method;
import dev.undercurrent.filters.internal.filter.Recipe;
import dev.undercurrent.filters.internal.kalman.KalmanFilter;
import dev.undercurrent.filters.internal.switching.Cgomsm;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;

/** The filters, by the name that {@code filter.type} gives them. */
public final class Methods {
    private static final Map<String, Function<Recipe, Method>> BY_TYPE = Map.ofEntries(
            Map.entry("sir", ParticleMethods::sir),
            Map.entry("guided", ParticleMethods::guided),
            Map.entry("apf", ParticleMethods::auxiliary),
            Map.entry("kalman", KalmanFilter::method),
            Map.entry("cgomsm", Cgomsm::method));

    private Methods() {}

    public static Set<String> types() {
        return BY_TYPE.keySet();
    }

    static Method from(Recipe recipe) {
        return recipe.filter().choice("type", BY_TYPE, "sir").apply(recipe);
    }
}
