package dev.undercurrent.filters.spec;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;

/** Your own model, as lines of equations. The manual's page on equations has the whole language. */
public final class EquationsSpec extends ModelSpec<EquationsSpec> {
    EquationsSpec() {}

    /** Adds a parameter. */
    public EquationsSpec parameter(String name, double value) {
        return withParameter(name, value);
    }

    /** Adds a parameter that a fit keeps strictly between two bounds, either of which may be infinite. */
    public EquationsSpec parameter(String name, double value, double above, double below) {
        Map<String, Double> details = new TreeMap<>(Map.of("above", above, "below", below));
        details.values().removeIf(bound -> bound.isInfinite());
        details.put("value", value);
        return withParameter(name, details);
    }

    /** All parameters at once, in place of any earlier ones. Each is a number, or a mapping as in a configuration. */
    public EquationsSpec parameters(Map<String, ?> values) {
        return with("parameters", values);
    }

    private EquationsSpec withParameter(String name, Object value) {
        Map<Object, Object> parameters =
                new LinkedHashMap<>(settings().get("parameters") instanceof Map<?, ?> earlier ? earlier : Map.of());
        parameters.put(name, value);
        return with("parameters", parameters);
    }

    /** The names of a tick's inputs, in order. */
    public EquationsSpec inputs(String... names) {
        return with("inputs", names);
    }

    /** The lines that give the first state, such as {@code x ~ normal(0, 1)}. */
    public EquationsSpec initial(String... lines) {
        return with("initial", lines);
    }

    /** The lines that give the next state, such as {@code x' ~ normal(phi * x, sigma)}. */
    public EquationsSpec transition(String... lines) {
        return with("transition", lines);
    }

    /** The lines that give a tick's values, such as {@code y ~ poisson(exp(x))}. */
    public EquationsSpec observation(String... lines) {
        return with("observation", lines);
    }

    /** How many times the transition is repeated within one step. */
    public EquationsSpec substeps(int count) {
        return with("substeps", count);
    }

    /** The lines by which a simulation makes up the inputs. */
    public EquationsSpec simulatedInputs(String... lines) {
        return with("simulatedInputs", lines);
    }
}
