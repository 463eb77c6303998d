package dev.undercurrent.serdes.internal.output;

import dev.undercurrent.filters.Estimate;
import dev.undercurrent.filters.Rule;
import dev.undercurrent.serdes.internal.config.Configuration;
import dev.undercurrent.serdes.internal.config.OutputSettings;
import dev.undercurrent.serdes.internal.registry.Registry;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** One way of writing estimates. Safe to share between threads. */
@FunctionalInterface
public interface EstimateFormat {
    byte[] write(Estimate estimate);

    /** Whether {@link #write} would return at once. It may ask a registry, and wait for its answer. */
    default boolean ready() {
        return true;
    }

    /** Hears of rules that are about to come into force, whose estimates may have other fields. */
    default void expect(List<Rule> rules) {}

    /** The format of the output topic. */
    static EstimateFormat of(Configuration configuration, List<Rule> rules, Optional<Registry> registry) {
        requireDistinctColumns(configuration, rules);
        return configuration.output().format() == OutputSettings.Format.AVRO
                ? new AvroEstimates(
                        new Selection(configuration),
                        rules,
                        registry.orElseThrow(),
                        configuration.topics().output() + "-value",
                        configuration.output().timeUnit())
                : ofText(configuration.output().format(), configuration, rules);
    }

    /** A format that is text, or JSON in place of one that is not. */
    static EstimateFormat ofText(OutputSettings.Format format, Configuration configuration, List<Rule> rules) {
        requireDistinctColumns(configuration, rules);
        Selection selection = new Selection(configuration);
        return switch (format) {
            case FLAT -> estimate -> FlatEstimates.write(selection.flatten(estimate));
            case CONNECT -> new ConnectEstimates(selection, selection.paths(rules));
            case INFLUX -> estimate -> InfluxEstimates.write(selection.flatten(estimate));
            case JSON, AVRO -> estimate -> EstimateJson.write(out -> selection.write(estimate, out));
        };
    }

    /** Only the names of a model's several values are free enough to clash. */
    private static void requireDistinctColumns(Configuration configuration, List<Rule> rules) {
        if (configuration.output().format() != OutputSettings.Format.JSON) {
            rules.stream()
                    .filter(rule ->
                            rule.settings().get("model") instanceof Map<?, ?> model && model.containsKey("values"))
                    .forEach(rule -> Column.requireDistinct(new Selection(configuration).paths(List.of(rule))));
        }
    }
}
