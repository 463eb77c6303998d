package dev.undercurrent.filters.internal.model.catalog;

import dev.undercurrent.filters.internal.io.settings.LayerSettings;
import dev.undercurrent.filters.internal.io.settings.Settings;
import dev.undercurrent.filters.internal.math.Range;
import dev.undercurrent.filters.internal.math.gradient.Layer;
import dev.undercurrent.filters.internal.model.ModelFamily;
import dev.undercurrent.filters.internal.model.builtin.ChainFamilies;
import dev.undercurrent.filters.internal.model.builtin.DeepPairs;
import dev.undercurrent.filters.internal.model.builtin.DiscreteChain;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The settings of a {@code markov-chain}, with the saved weights of a deep one. */
public final class ChainSettings {
    public static final String HIDDEN = "hidden";
    public static final String WEIGHTS = "weights";
    private static final int FORMAT = 1;
    private static final int MAX_UNITS = 256;

    private ChainSettings() {}

    static ModelFamily read(ParameterReader reader) {
        Settings settings = reader.settings;
        ModelFamily linear = reader.read(ChainFamilies.general(byPair(settings, "mean"), byPair(settings, "sd")));
        if (!settings.has(HIDDEN)) {
            return linear;
        }
        int units = hiddenUnits(settings);
        if (settings.has("shape")) {
            throw settings.error(HIDDEN, "is set, but a network needs normal noise: leave out shape");
        }
        if (!settings.has(WEIGHTS)) {
            if (reader.isFitting()) {
                return linear;
            }
            throw settings.error(HIDDEN, "is set, but the network has no weights yet: fit learns them from a file");
        }
        DiscreteChain start = (DiscreteChain) linear.model(reader.values());
        Settings saved = settings.section(WEIGHTS);
        saved.version(FORMAT);
        int states = start.count();
        double centre = saved.number("centre", Range.ANY);
        double scale = saved.number("scale", Range.POSITIVE);
        Layer hidden = LayerSettings.read(saved.section(HIDDEN), 1, units);
        Layer output = LayerSettings.read(saved.section("output"), units, DeepPairs.CORRECTIONS * states * states);
        return new ModelFamily(linear.parameters(), values -> {
            DiscreteChain chain = (DiscreteChain) linear.model(values);
            return chain.under(new DeepPairs(chain.law(), states, centre, scale, hidden, output));
        });
    }

    /** The width of the network of a model that has one. */
    public static int hiddenUnits(Settings model) {
        return model.integer(HIDDEN, 1, MAX_UNITS, 0);
    }

    private static boolean byPair(Settings settings, String key) {
        return settings.has(key)
                && settings.require(key, "be a list") instanceof List<?> list
                && !list.isEmpty()
                && list.get(0) instanceof List<?>;
    }

    /** The form in which weights are saved. */
    public static Map<String, Object> of(DeepPairs network) {
        Map<String, Object> settings = new TreeMap<>();
        settings.put("version", FORMAT);
        settings.put("centre", network.centre());
        settings.put("scale", network.scale());
        settings.put(HIDDEN, LayerSettings.of(network.hidden()));
        settings.put("output", LayerSettings.of(network.output()));
        return settings;
    }
}
