package dev.undercurrent.cli;

import dev.undercurrent.cli.internal.Terminal;
import dev.undercurrent.filters.internal.filter.BuildOptions;
import dev.undercurrent.filters.internal.series.CompiledRule;
import dev.undercurrent.filters.internal.series.rule.RuleCompiler;
import dev.undercurrent.serdes.internal.config.Configuration;
import dev.undercurrent.serdes.internal.saved.StateFile;
import java.util.List;
import java.util.Optional;

/** A configuration that {@code evaluate} scores, with the name that it has in the scores, the options that it came from, and any state that it starts from. */
record Candidate(String name, ConfigOptions options, Configuration configuration, Optional<StateFile> start) {
    /** Its rules for a {@link History}. They are built on the first call, and their cautions are told. */
    List<CompiledRule> compile(Terminal terminal) {
        return configuration.entries().build(terminal.announced(), terminal::say).all().stream()
                .map(rule -> RuleCompiler.compile(rule.settings(), BuildOptions.PLAIN))
                .toList();
    }

    /** The state that it starts from, to be loaded once. */
    Optional<CarriedState> state(Terminal terminal) {
        return start.map(any ->
                new CarriedState(start, configuration.assembly(), configuration.rules(terminal.announced()), terminal));
    }
}
