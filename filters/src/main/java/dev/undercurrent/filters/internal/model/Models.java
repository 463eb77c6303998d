package dev.undercurrent.filters.internal.model;

import dev.undercurrent.filters.SettingException;
import dev.undercurrent.filters.internal.settings.Settings;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntFunction;

/** The models, by the name that {@code model.type} gives them. */
public final class Models {
    /** How a model's free parameters are found, given its other settings and a summary of each observed component. */
    @FunctionalInterface
    private interface Parameters {
        List<Parameter> of(Settings settings, IntFunction<DataSummary> data);
    }

    private record Type(Function<Settings, Model> factory, Parameters parameters) {}

    private static final Map<String, Type> BY_TYPE = Map.ofEntries(
            Map.entry("stochastic-volatility", new Type(StochasticVolatility::new, StochasticVolatility::parameters)),
            Map.entry("switching-volatility", new Type(SwitchingVolatility::new, SwitchingVolatility::parameters)),
            Map.entry("two-asset-volatility", new Type(TwoAssetVolatility::new, TwoAssetVolatility::parameters)),
            Map.entry("auto-level", new Type(AutoLevel::new, (settings, data) -> List.of())),
            Map.entry("local-level", new Type(LocalLevel::new, Level::parameters)),
            Map.entry("local-trend", new Type(LocalTrend::new, LocalTrend::parameters)),
            Map.entry("linear-gaussian", new Type(LinearGaussian::from, LinearGaussian::parameters)),
            Map.entry("switching-linear", new Type(SwitchingLinear::new, SwitchingLinear::parameters)),
            Map.entry("markov-chain", new Type(DiscreteChain::general, DiscreteChain::generalParameters)),
            Map.entry("pairwise-returns", new Type(DiscreteChain::returns, DiscreteChain::returnsParameters)),
            Map.entry("poisson-counts", new Type(PoissonCounts::new, PoissonCounts::parameters)),
            Map.entry("dynamic-beta", new Type(DynamicBeta::new, DynamicBeta::parameters)),
            Map.entry("arch", new Type(Arch::new, Arch::parameters)),
            Map.entry("range-bearing", new Type(RangeBearing::new, RangeBearing::parameters)),
            Map.entry("non-injective", new Type(NonInjective::new, NonInjective::parameters)),
            Map.entry("rnn", new Type(Rnn::new, (settings, data) -> List.of())),
            Map.entry("kitagawa", new Type(Kitagawa::new, Kitagawa::parameters)));

    private static final Type USERS = new Type(
            settings -> UserModel.load(settings, new ArrayList<>()),
            (settings, data) -> UserModel.parameters(settings));

    private Models() {}

    public static Set<String> types() {
        return BY_TYPE.keySet();
    }

    private static Type type(Settings settings) {
        return settings.has("type") && settings.text("type").contains(".")
                ? USERS
                : settings.choice("type", BY_TYPE, null);
    }

    public static Model from(Settings settings) {
        return type(settings).factory.apply(settings);
    }

    public static List<Parameter> parameters(Settings settings, IntFunction<DataSummary> data) {
        return type(settings).parameters.of(new Settings(settings.given()), data);
    }

    /** Supplies a starting value for each parameter that the settings leave out, and returns their keys. */
    public static Set<String> complete(Settings settings, IntFunction<DataSummary> data) {
        Set<String> supplied = new HashSet<>();
        for (Parameter parameter : parameters(settings, data)) {
            if (parameter.start() != null && !settings.has(parameter.key())) {
                settings.supply(parameter.key(), parameter.start());
                supplied.add(parameter.key());
            }
        }
        return supplied;
    }

    /** Whether a model of this type needs nothing but its name and {@code learning}. */
    public static boolean learnsOnline(String type) {
        try {
            Settings settings = new Settings(Map.of("type", type));
            complete(settings, DataSummary.UNKNOWN);
            return from(settings).learning(false).isPresent();
        } catch (SettingException needsMore) {
            return false;
        }
    }
}
