package dev.undercurrent.cli;

import dev.undercurrent.cli.internal.Terminal;
import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.serdes.internal.config.Configuration;
import dev.undercurrent.serdes.internal.config.RuleEntries;
import dev.undercurrent.serdes.internal.config.Rules;
import dev.undercurrent.serdes.internal.text.InputException;
import dev.undercurrent.serdes.internal.text.Json;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        header = "Print the parameters that a filter learns at start-up, to be saved.",
        description =
                "A rule that names the saved file as filter.parameters (cgomsm) or filter.weights (amortized, variational) loads it and learns nothing.",
        footer = {"", "Example:", "  undercurrent learn --config pipeline.yaml > cgomsm.json"})
final class LearnCommand implements Subcommand {
    @Mixin
    ConfigOptions config;

    @Option(
            names = "--series",
            paramLabel = "NAME",
            description = "A series whose rule is meant. Needed if several rules learn.")
    @Nullable
    String series;

    @Override
    public void run(Terminal terminal) {
        Configuration configuration = config.read();
        new FileRoles(config, configuration, terminal).requireDistinct();
        Rules rules = configuration.rules(terminal.announced());
        List<Object> learned = (series == null ? rules.all().stream() : rules.find(series).stream())
                .<Object>flatMap(rule -> rule.settings().get("filter") instanceof Map<?, ?> filter
                        ? RuleEntries.learnedKey(filter).map(filter::get).stream()
                        : Stream.empty())
                .toList();
        if (learned.size() != 1) {
            throw new InputException(
                    learned.isEmpty()
                            ? "No rule in " + config.name() + (series == null ? "" : " for " + Words.quote(series))
                                    + " has a filter that learns, such as cgomsm"
                            : "Several rules in " + config.name()
                                    + " learn: name a series of the one that you mean with --series");
        }
        terminal.print(Json.pretty(learned.get(0)));
    }
}
