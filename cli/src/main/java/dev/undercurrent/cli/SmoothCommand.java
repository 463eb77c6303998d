package dev.undercurrent.cli;

import dev.undercurrent.cli.internal.Terminal;
import dev.undercurrent.filters.Estimate;
import dev.undercurrent.filters.Rule;
import dev.undercurrent.filters.internal.filter.BuildOptions;
import dev.undercurrent.filters.internal.rule.RuleCompiler;
import dev.undercurrent.filters.internal.series.CompiledRule;
import dev.undercurrent.filters.internal.series.History;
import dev.undercurrent.serdes.internal.config.Configuration;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.function.Function;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        header = "Estimate every step of a file given the whole of it.",
        description =
                "Prints estimates whose state and regimes use later ticks as well as earlier ones. It keeps the file in memory: about 1.5 KB for each tick, and 16 bytes more for each particle.",
        footer = {"", "Example:", "  undercurrent smooth --config pipeline.yaml prices.csv > smoothed.jsonl"})
final class SmoothCommand implements Callable<Integer> {
    @Mixin
    ConfigOptions config;

    @Mixin
    FileOptions file;

    @Mixin
    OutputOptions output;

    private final Terminal terminal;

    SmoothCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public Integer call() {
        Configuration configuration = config.read();
        List<Rule> rules =
                configuration.rules(terminal.announced(), terminal::say).all();
        List<CompiledRule> keeping = configuration.forEachRule(
                (index, entry) -> RuleCompiler.compile(rules.get(index).settings(), BuildOptions.FOR_SMOOTHING));
        keeping.stream()
                .flatMap(rule -> rule.filter().notes().stream())
                .distinct()
                .forEach(note -> terminal.say("note: " + note));
        Histories histories = Histories.read(file, configuration.input(), keeping, terminal);

        Map<History, Iterator<Estimate>> smoothed = new HashMap<>();
        long total = histories.order().size();
        long[] done = {0};
        for (History history : histories.all()) {
            smoothed.put(
                    history,
                    history.smooth(() -> terminal.report("Smoothing", ++done[0], total))
                            .iterator());
        }
        Function<Estimate, byte[]> format = output.begin(configuration, rules, terminal);
        for (History history : histories.order()) {
            Estimate estimate = Objects.requireNonNull(smoothed.get(history)).next();
            output.print(estimate, format.apply(estimate), terminal);
        }
        output.end(file.name(), terminal);
        output.sumUp(file.name(), terminal);
        return 0;
    }
}
