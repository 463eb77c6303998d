package dev.undercurrent.cli;

import dev.undercurrent.cli.internal.Terminal;
import dev.undercurrent.filters.Estimate;
import dev.undercurrent.filters.Rule;
import dev.undercurrent.filters.SmoothingMethod;
import dev.undercurrent.filters.internal.filter.BuildOptions;
import dev.undercurrent.filters.internal.filter.SmoothingException;
import dev.undercurrent.filters.internal.io.settings.Settings;
import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.filters.internal.series.CompiledRule;
import dev.undercurrent.filters.internal.series.History;
import dev.undercurrent.filters.internal.series.HistorySmoother;
import dev.undercurrent.filters.internal.series.rule.RuleCompiler;
import dev.undercurrent.serdes.internal.config.Configuration;
import dev.undercurrent.serdes.internal.text.InputException;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        header = "Estimate every step of a file given the whole of it.",
        description =
                "Prints estimates whose state and regimes use later ticks as well as earlier ones. It keeps the file in memory: about 1.5 KB for each tick, and 16 bytes more for each particle.",
        footer = {"", "Example:", "  undercurrent smooth --config pipeline.yaml prices.csv > smoothed.jsonl"})
final class SmoothCommand implements Subcommand {
    enum Method {
        OWN,
        GIBBS,
        TWO_FILTER;

        @Override
        public String toString() {
            return Settings.nameOf(this);
        }
    }

    @Mixin
    ConfigOptions config;

    @Mixin
    FileOptions file;

    @Mixin
    OutputOptions output;

    @Option(
            names = "--method",
            paramLabel = "METHOD",
            description =
                    "own (the filter's smoother, the default), gibbs (which allows for a rule's prior) or two-filter (a cross-check).")
    Method method = Method.OWN;

    @Option(
            names = "--sweeps",
            paramLabel = "N",
            description = "How many paths gibbs draws. Default: ${DEFAULT-VALUE}.")
    int sweeps = 10_000;

    @Override
    public void run(Terminal terminal) {
        if (sweeps < SmoothingMethod.MIN_SWEEPS) {
            throw new InputException("--sweeps is " + sweeps + ", but must be at least " + SmoothingMethod.MIN_SWEEPS);
        }
        Configuration configuration =
                method == Method.GIBBS ? config.read().withEachRule(RuleCompiler::sampling) : config.read();
        new FileRoles(config, configuration, terminal)
                .reading(file)
                .writing("--plot", output.plot)
                .requireDistinct();
        List<Rule> rules = configuration
                .entries()
                .build(terminal.announced(), terminal::say)
                .all();
        List<CompiledRule> keeping = configuration.entries().map((index, entry) -> switch (method) {
            case OWN -> RuleCompiler.compile(rules.get(index).settings(), BuildOptions.FOR_SMOOTHING);
            case GIBBS -> RuleCompiler.toSmooth(entry, SmoothingMethod.gibbs(sweeps), terminal.announced());
            case TWO_FILTER -> RuleCompiler.toSmooth(entry, SmoothingMethod.twoFilter(), terminal.announced());
        });
        keeping.stream()
                .flatMap(rule -> rule.filter().notes().stream())
                .distinct()
                .forEach(note -> terminal.say("note: " + note));
        Histories histories = Histories.read(file, configuration, keeping, terminal);

        Map<History, Iterator<Estimate>> smoothed = new HashMap<>();
        long total = histories.order().size();
        long[] done = {0};
        for (History history : histories.all()) {
            try {
                smoothed.put(
                        history,
                        HistorySmoother.smooth(history, () -> terminal.report("Smoothing", ++done[0], total))
                                .iterator());
            } catch (SmoothingException e) {
                throw new InputException(
                        file.name() + ": in the series " + Words.quote(history.name()) + ", " + e.getMessage());
            }
        }
        Function<Estimate, byte[]> format = output.begin(configuration, rules, terminal);
        for (History history : histories.order()) {
            Estimate estimate = Objects.requireNonNull(smoothed.get(history)).next();
            output.print(estimate, format.apply(estimate), terminal);
        }
        output.report().withoutIncidents();
        histories.replayRejected(output.report()::addRejected);
        output.end(file.name(), terminal);
        output.sumUp(file.name(), terminal);
    }
}
