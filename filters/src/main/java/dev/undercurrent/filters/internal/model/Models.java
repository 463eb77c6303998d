package dev.undercurrent.filters.internal.model;

import dev.undercurrent.filters.internal.settings.Settings;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;

/** The models, by the name that {@code model.type} gives them. */
public final class Models {
    private static final Map<String, Function<Settings, Model>> BY_TYPE = Map.ofEntries(
            Map.entry("stochastic-volatility", StochasticVolatility::new),
            Map.entry("switching-volatility", SwitchingVolatility::new),
            Map.entry("local-level", LocalLevel::new),
            Map.entry("local-trend", LocalTrend::new),
            Map.entry("linear-gaussian", LinearGaussian::from),
            Map.entry("poisson-counts", PoissonCounts::new),
            Map.entry("dynamic-beta", DynamicBeta::new),
            Map.entry("arch", Arch::new),
            Map.entry("range-bearing", RangeBearing::new),
            Map.entry("kitagawa", Kitagawa::new));

    private Models() {}

    public static Set<String> types() {
        return BY_TYPE.keySet();
    }

    public static Model from(Settings settings) {
        return settings.choice("type", BY_TYPE, null).apply(settings);
    }
}
