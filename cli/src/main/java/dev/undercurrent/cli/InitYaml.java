package dev.undercurrent.cli;

import dev.undercurrent.cli.internal.Terminal;
import dev.undercurrent.filters.internal.io.settings.Durations;
import dev.undercurrent.filters.internal.io.settings.Settings;
import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.filters.internal.series.assembly.GroupEntry;
import dev.undercurrent.serdes.internal.config.Configuration;
import dev.undercurrent.serdes.internal.config.YamlWriter;
import dev.undercurrent.serdes.internal.infer.Choices;
import dev.undercurrent.serdes.internal.infer.CounterChoice;
import dev.undercurrent.serdes.internal.infer.WindowChoice;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** The sections of the configuration that {@code init} prints, with a comment on each choice. */
final class InitYaml {
    static final String TRACK_RULE = """
        series:
          - match: "*"
            interval: 1s
            # Metres and seconds, as for a phone on a bicycle. `undercurrent fit` finds this track's own.
            model: {type: position, accelerationSd: 0.5, noiseSd: 5}\
        """;

    private InitYaml() {}

    static String input(Configuration made, Choices choices, Set<String> own, Terminal terminal) {
        Map<String, Object> sections = made.writtenOutsideRules(terminal::say);
        Object input = sections.remove("input");
        StringBuilder yaml = new StringBuilder(YamlWriter.write(sections));
        if (input instanceof Map<?, ?> keys && !keys.isEmpty()) {
            yaml.append("input:\n");
            keys.forEach((key, value) -> {
                yaml.append(own.contains(key.toString()) ? "" : comment("  ", choices.reason(key.toString())));
                yaml.append(YamlWriter.write(Map.of(key, value)).indent(2));
            });
        }
        choices.omissions().forEach(omission -> yaml.append(comment("  ", omission)));
        return yaml.toString();
    }

    static String windows(List<WindowChoice> windows) {
        return windows.isEmpty()
                ? ""
                : windows.stream()
                        .map(window -> comment("  ", window.reason()) + YamlWriter.item(window.settings()))
                        .collect(Collectors.joining("", "windows:\n", ""));
    }

    static String rules(Configuration made, List<CounterChoice> counters, Optional<Duration> usualGap) {
        StringBuilder yaml = new StringBuilder("series:\n");
        if (!made.entries().isEmpty()) {
            made.entries().map((index, entry) -> yaml.append(YamlWriter.item(made.writtenRule(index))));
        } else {
            for (GroupEntry group : made.assembly().groups()) {
                yaml.append(YamlWriter.item(
                        Settings.with(Map.of("group", group.name()), "model", ConfigOptions.modelFor(group.values()))));
            }
            counters.forEach(counter -> yaml.append(counter(counter)));
            if (counters.stream().anyMatch(CounterChoice::matchesEverySeries)) {
                return yaml.toString().stripTrailing();
            }
            yaml.append("  - match: \"*\"\n");
            usualGap.ifPresent(interval -> {
                yaml.append(comment("    ", "The usual time between ticks. A longer gap widens the estimate."));
                yaml.append("    interval: " + Durations.format(interval) + "\n");
            });
            yaml.append("    # A level that learns its own noise. For another model, see `undercurrent fit --help`.\n");
            yaml.append(
                    "    model: " + ConfigOptions.modelFor(made.input().names().value()) + "\n");
        }
        return yaml.toString().stripTrailing();
    }

    private static String counter(CounterChoice counter) {
        Map<String, Object> rule = new LinkedHashMap<>(Map.of("match", counter.match()));
        counter.interval().ifPresent(interval -> rule.put("interval", Durations.format(interval)));
        rule.put("transform", "rate");
        rule.put("model", ConfigOptions.modelFor(List.of()));
        return comment(
                        "  ",
                        "Counters. What is estimated is their increase in each "
                                + (counter.interval().isPresent() ? "interval" : "tick")
                                + ", and a restart is no anomaly.")
                + YamlWriter.item(rule);
    }

    private static String comment(String indent, String sentence) {
        return indent + "# " + Words.printable(sentence).replace('\uFFFD', '?') + "\n";
    }
}
