package dev.undercurrent.filters.internal.model.catalog;

import dev.undercurrent.filters.internal.io.settings.Settings;
import dev.undercurrent.filters.internal.model.ModelFamily;
import dev.undercurrent.filters.internal.model.builtin.LinearGaussian;
import dev.undercurrent.filters.internal.model.builtin.LinearSystem;
import dev.undercurrent.filters.internal.model.builtin.SwitchingLinear;
import dev.undercurrent.filters.internal.model.parameter.Parameter;
import dev.undercurrent.filters.internal.model.parameter.ParameterVector;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** The settings of the models that are given as matrices, whose sizes and components are the user's to choose. */
final class MatrixModelSettings {
    private static final Pattern NAME = Pattern.compile("[A-Za-z][A-Za-z0-9_]{0,63}");

    private MatrixModelSettings() {}

    static ModelFamily linearGaussian(ParameterReader reader) {
        LinearSystem system = LinearSystem.named(key -> key).withGuesses();
        system.parameters().forEach(reader::read);
        reader.read(system.control());
        int named = reader.feed.inputs().size();
        if (named > 1
                && reader.values().has(system.control())
                && reader.values().matrix(system.control()).numCols < named) {
            throw reader.settings.wrong(
                    "control", "have a column for each of the " + named + " fields of input.inputs");
        }
        List<String> components = readState(reader, List.of(system));
        return reader.family(values -> new LinearGaussian(components, system, values));
    }

    /** Each regime takes the keys of {@code linear-gaussian}, and inherits from the model those that it leaves out. */
    static ModelFamily switchingLinear(ParameterReader reader) {
        Settings model = reader.settings;
        List<LinearSystem> regimes = new ArrayList<>();
        for (Settings regime : model.sections("regimes")) {
            String prefix = "regimes." + regimes.size() + ".";
            LinearSystem system = LinearSystem.named(key -> regime.has(key) || !model.has(key) ? prefix + key : key);
            for (Parameter parameter : system.parameters()) {
                boolean own = parameter.name().startsWith(prefix);
                String key = parameter.name().substring(own ? prefix.length() : 0);
                reader.read(parameter, own ? regime : model, key);
                // The model may give a key that every regime overrides.
                model.has(key);
            }
            regimes.add(system);
            ParameterVector values = reader.values();
            if (system.stateSize(values) != regimes.get(0).stateSize(values)
                    || system.observationSize(values) != regimes.get(0).observationSize(values)) {
                throw model.error("regimes", "must all have states of one size, and observations of one size");
            }
        }
        reader.read(SwitchingLinear.switching(regimes.size()));
        List<String> components = readState(reader, regimes);
        return reader.family(values -> new SwitchingLinear(components, regimes, values));
    }

    /** Reads the components' names, which it returns, and their prior. */
    private static List<String> readState(ParameterReader reader, List<LinearSystem> systems) {
        LinearSystem system = systems.get(0);
        Settings settings = reader.settings;
        int size = system.stateSize(reader.values());
        List<String> names = settings.has("components")
                ? settings.texts("components")
                : IntStream.range(0, size).mapToObj(c -> "x" + c).toList();
        if (names.size() != size || !areNames(names)) {
            throw settings.wrong("components", "list " + size + " different names of letters, digits and _");
        }
        settings.record("components", names);
        reader.read(system.initialMean());
        reader.read(system.initialCovariance(systems, reader.values()));
        return names;
    }

    /** Whether they can name different components. */
    static boolean areNames(List<String> names) {
        return Set.copyOf(names).size() == names.size() && names.stream().allMatch(NAME.asMatchPredicate());
    }
}
