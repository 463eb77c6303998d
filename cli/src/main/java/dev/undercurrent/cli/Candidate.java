package dev.undercurrent.cli;

import dev.undercurrent.cli.internal.Terminal;
import dev.undercurrent.filters.internal.filter.BuildOptions;
import dev.undercurrent.filters.internal.series.CompiledRule;
import dev.undercurrent.filters.internal.series.rule.RuleCompiler;
import dev.undercurrent.serdes.internal.config.Configuration;
import java.util.List;

/** A configuration that {@code evaluate} scores, with the name that it has in the scores and the options that it came from. */
record Candidate(String name, ConfigOptions options, Configuration configuration) {
    /** Its rules for a {@link History}. They are built on the first call, and their cautions are told. */
    List<CompiledRule> compile(Terminal terminal) {
        return configuration.entries().build(terminal.announced(), terminal::say).all().stream()
                .map(rule -> RuleCompiler.compile(rule.settings(), BuildOptions.PLAIN))
                .toList();
    }
}
