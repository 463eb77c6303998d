package dev.undercurrent.filters.internal.model.catalog;

import dev.undercurrent.filters.internal.io.settings.Settings;
import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.filters.internal.math.Range;
import dev.undercurrent.filters.internal.model.ModelFamily;
import dev.undercurrent.filters.internal.model.equations.EquationReader;
import dev.undercurrent.filters.internal.model.equations.Equations;
import dev.undercurrent.filters.internal.model.equations.Misplaced;
import dev.undercurrent.filters.internal.model.equations.Text;
import dev.undercurrent.filters.internal.model.law.Law;
import dev.undercurrent.filters.internal.model.parameter.Domain;
import dev.undercurrent.filters.internal.model.parameter.Parameter;
import dev.undercurrent.filters.internal.model.parameter.Reparameterization;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/** The settings of a model that is written as equations. */
final class EquationSettings {
    private static final String PARAMETERS = "parameters";
    private static final String INPUTS = "inputs";
    private static final int MAX_PARAMETERS = 100;
    private static final int MAX_SUBSTEPS = 1000;

    private EquationSettings() {}

    static ModelFamily read(ParameterReader reader) {
        Settings settings = reader.settings;
        Settings declared = settings.section(PARAMETERS);
        for (String name : reader.priors.names()) {
            if (!declared.has(name)) {
                reader.priors.typical(name, Range.ANY).ifPresent(value -> declared.supply(name, value));
            }
        }
        List<String> names = List.copyOf(declared.given().keySet());
        List<String> inputs = inputs(settings, reader.feed);
        if (names.size() > MAX_PARAMETERS) {
            throw settings.error(PARAMETERS, "has " + names.size() + " names, but the most is " + MAX_PARAMETERS);
        }
        for (String name : names) {
            EquationReader.whyNoName(name)
                    .or(() -> inputs.contains(name) ? Optional.of("is also the name of an input") : Optional.empty())
                    .ifPresent(why -> {
                        throw declared.error(Words.printable(name), why);
                    });
        }
        Equations equations = equations(settings, names, inputs);
        if (equations.takesInputs()) {
            settings.record(INPUTS, inputs);
        }
        requireSameOrder(
                settings, EquationReader.OBSERVATION, equations.observed(), "input.value", reader.feed.values());
        IntStream.range(0, names.size())
                .forEach(k -> readParameter(
                        reader, declared, names.get(k), equations.usesOf(k), equations.reads(names.get(k))));
        return reader.family(values ->
                equations.at(names.stream().mapToDouble(values::number).toArray()));
    }

    private static Equations equations(Settings settings, List<String> parameters, List<String> inputs) {
        try {
            Map<String, List<Text>> texts = new LinkedHashMap<>();
            for (String key : List.of(
                    EquationReader.INITIAL,
                    EquationReader.TRANSITION,
                    EquationReader.OBSERVATION,
                    EquationReader.SIMULATED_INPUTS)) {
                if (settings.has(key) || key.equals(EquationReader.INITIAL) || key.equals(EquationReader.OBSERVATION)) {
                    texts.put(key, Text.of(key, settings.texts(key)));
                }
            }
            return new EquationReader(texts, parameters, inputs).read(settings.integer("substeps", 1, MAX_SUBSTEPS, 1));
        } catch (Misplaced mistake) {
            throw settings.error(mistake.key(), String.valueOf(mistake.getMessage()))
                    .at(mistake.position());
        }
    }

    /** The names of a tick's inputs in the equations, which are those of their fields unless the model gives others. */
    private static List<String> inputs(Settings settings, Feed feed) {
        if (!settings.has(INPUTS)) {
            return feed.inputs();
        }
        List<String> names = settings.texts(INPUTS);
        if (Set.copyOf(names).size() < names.size()
                || (!feed.inputs().isEmpty() && names.size() != feed.inputs().size())) {
            throw settings.wrong(INPUTS, "have a different name for each of input.inputs");
        }
        requireSameOrder(settings, INPUTS, names, "input.inputs", feed.inputs());
        return names;
    }

    /** Values are matched to fields by their places, so a name that has another place among the fields is surely a slip. */
    private static void requireSameOrder(
            Settings settings, String key, List<String> names, String fieldsKey, List<String> fields) {
        for (String name : names) {
            if (fields.contains(name) && fields.indexOf(name) != names.indexOf(name)) {
                throw settings.error(
                        key,
                        "has " + Words.printable(String.join(", ", names)) + ", but " + fieldsKey + " has "
                                + Words.printable(String.join(", ", fields)) + ": put them in the same order");
            }
        }
    }

    /** Reads a number, or a mapping of its value and its bounds. A fit also keeps to the bounds of the laws that take it as it is. */
    private static void readParameter(
            ParameterReader reader, Settings declared, String name, List<Law.Argument> uses, boolean used) {
        boolean detailed = declared.require(name, "be a number") instanceof Map<?, ?>;
        Settings holder = detailed ? declared.section(name) : declared;
        String key = detailed ? "value" : name;
        double above = detailed && holder.has("above") ? holder.number("above", Range.ANY) : Double.NEGATIVE_INFINITY;
        double below = detailed && holder.has("below") ? holder.number("below", Range.ANY) : Double.POSITIVE_INFINITY;
        boolean fixed = detailed && holder.option("fixed");
        if (fixed && reader.priors.names().contains(name)) {
            throw holder.error("fixed", "is true, but the parameter has a prior: leave out one of the two");
        }
        Range range = Range.strictlyBetween(above, below);
        if (!holder.has(key)) {
            reader.priors.typical(name, range).ifPresent(value -> holder.supply(key, value));
        }
        Reparameterization free = Reparameterization.within(
                uses.stream().mapToDouble(Law.Argument::low).reduce(above, Math::max),
                uses.stream().mapToDouble(Law.Argument::high).reduce(below, Math::min),
                Math.max(1, Math.abs(holder.number(key, range))));
        Parameter parameter = Parameter.number(name, Domain.of(range, free))
                .writtenAt(PARAMETERS + "." + name + (detailed ? ".value" : ""));
        reader.read(parameter.fitted(used && !fixed ? Parameter.Fitting.ALWAYS : Parameter.Fitting.NEVER), holder, key);
    }
}
