package dev.undercurrent.cli;

import dev.undercurrent.cli.internal.Terminal;
import dev.undercurrent.filters.internal.io.settings.RuleKeys;
import dev.undercurrent.filters.internal.io.settings.Settings;
import dev.undercurrent.filters.internal.model.catalog.ModelTypes;
import dev.undercurrent.filters.internal.series.assembly.GroupEntry;
import dev.undercurrent.serdes.internal.config.Configuration;
import dev.undercurrent.serdes.internal.text.InputException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Where a command's configuration comes from: a file, a few options, or nothing at all. */
final class ConfigOptions extends ConfigFile {
    private static final String FOR_ONE_VALUE = "auto-level";
    private static final String FOR_SEVERAL_VALUES = "auto-joint";

    @Option(
            names = "--model",
            paramLabel = "TYPE",
            description =
                    "One model for all series, in place of the configuration's rules: a name, whose parameters are learned, or a mapping in braces.")
    @Nullable
    String model;

    @Option(
            names = "--transform",
            paramLabel = "NAME",
            description =
                    "With --model: none, log, difference, log-return, rate or angle. Default: log-return for a model of returns, else none.")
    @Nullable
    String transform;

    @Mixin
    InputOptions input = new InputOptions();

    private boolean madeRule;

    @Override
    Configuration read() {
        return read(FOR_ONE_VALUE, true);
    }

    /** For a running service. A file that has lost its rules is more likely cut short than meant to restart every series. */
    Configuration readAgain() {
        boolean hadRules = !madeRule;
        madeRule = false;
        Configuration later = read();
        if (hadRules && madeRule) {
            madeRule = false;
            throw new InputException(
                    file + " has no rules under series any more. For the default, write the rule {model: auto-level}");
        }
        return later;
    }

    /** {@code fallback} is the model if none is named. With {@code online}, a named model learns if it can. */
    Configuration read(String fallback, boolean online) {
        Configuration configuration = super.read().withInput(input.keys());
        if (model == null && !configuration.entries().isEmpty()) {
            if (transform != null) {
                throw new InputException("--transform goes with --model; in " + file + " it is a key of each rule");
            }
            return configuration;
        }
        madeRule = true;
        if (model != null) {
            return configuration.withRule(rule(model, online));
        }
        List<Map<String, Object>> rules = new ArrayList<>();
        for (GroupEntry group : configuration.assembly().groups()) {
            rules.add(Settings.with(
                    rule(modelFor(group.values(), fallback), online), RuleKeys.GROUP.name(), group.name()));
        }
        List<String> values = configuration.input().names().value();
        rules.add(rule(fallback.equals(FOR_ONE_VALUE) ? modelFor(values) : fallback, online));
        return configuration.withRules(rules);
    }

    /** The model with no parameters for ticks whose values have these names. */
    static String modelFor(List<String> values) {
        return modelFor(values, FOR_ONE_VALUE);
    }

    private static String modelFor(List<String> values, String forOneValue) {
        return values.size() > 1 ? FOR_SEVERAL_VALUES : forOneValue;
    }

    private Map<String, Object> rule(String named, boolean online) {
        boolean mapping = named.stripLeading().startsWith("{");
        Map<String, ? extends @Nullable Object> settings =
                mapping ? Configuration.mapping("--model", named) : Map.of("type", named);
        String usualTransform =
                ModelTypes.observesReturns(String.valueOf(settings.get("type"))) ? "log-return" : "none";
        Map<String, Object> rule = new LinkedHashMap<>();
        rule.put("transform", transform != null ? transform : usualTransform);
        rule.put("model", settings);
        if (online && !mapping && ModelTypes.learnsOnline(named)) {
            rule.put("filter", Map.of("type", "apf"));
            rule.put("learning", Map.of("type", "online-em"));
        }
        return rule;
    }

    /** Whether the one rule was made here, so that the user has said nothing of its filter. */
    boolean namesOnlyAModel() {
        return madeRule;
    }

    /** What messages call the configuration. */
    String name() {
        return file == null ? "the configuration" : file.toString();
    }

    /** The option that gives another command the same file. */
    String asOption() {
        return file == null ? "" : " --config " + Terminal.shellWord(file.toString());
    }
}
