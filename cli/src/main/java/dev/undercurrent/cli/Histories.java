package dev.undercurrent.cli;

import dev.undercurrent.cli.internal.Terminal;
import dev.undercurrent.filters.Tick;
import dev.undercurrent.filters.internal.series.CompiledRule;
import dev.undercurrent.filters.internal.series.History;
import dev.undercurrent.serdes.internal.config.InputMapping;
import dev.undercurrent.serdes.internal.config.Rules;
import dev.undercurrent.serdes.internal.file.TickFile;
import dev.undercurrent.serdes.internal.text.RejectedException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;

/** A whole file in memory, as each series' history under the rule that matches it. */
final class Histories {
    private final List<CompiledRule> rules;
    private final Map<String, History> series = new LinkedHashMap<>();

    /** The series of each accepted row, in the file's order. */
    private final List<History> order = new ArrayList<>();

    private final Tally tally;

    private Histories(List<CompiledRule> rules, Tally tally) {
        this.rules = rules;
        this.tally = tally;
    }

    static Histories read(FileOptions file, InputMapping input, List<CompiledRule> rules, Terminal terminal) {
        return read(file, file.open(input, terminal, terminal, () -> {}), rules, terminal, (series, tick) -> {});
    }

    /** From a file that is open. {@code accepted} hears of each tick that a series keeps, in the order of the rows. */
    static Histories read(
            FileOptions file,
            TickFile ticks,
            List<CompiledRule> rules,
            Terminal terminal,
            BiConsumer<String, Tick> accepted) {
        Tally tally = new Tally(
                file.name(),
                ticks,
                terminal,
                series -> rules.stream().anyMatch(rule -> rule.glob().matches(series)),
                rules.stream().anyMatch(rule -> rule.transform().logarithmic()));
        Histories histories = new Histories(rules, tally);
        Tally.Taker taker = (line, series, tick) -> {
            histories.take(line, series, tick);
            accepted.accept(series, tick);
        };
        file.read(ticks, tally.counting(taker), terminal);
        tally.judge(file.strict);
        return histories;
    }

    private int ruleOf(String name) {
        return IntStream.range(0, rules.size())
                .filter(index -> rules.get(index).glob().matches(name))
                .findFirst()
                .orElse(-1);
    }

    private void take(long line, String name, Tick tick) throws RejectedException {
        History history = series.get(name);
        if (history == null) {
            if (ruleOf(name) < 0) {
                throw Rules.unmatched(name);
            }
            history = new History(name, rules.get(ruleOf(name)), "line");
        }
        RejectedException.throwIfPresent(history.accept(tick, line));
        series.putIfAbsent(name, history);
        order.add(history);
    }

    /** The series that a rule has, by name. */
    Map<String, History> under(int rule) {
        Map<String, History> own = new LinkedHashMap<>(series);
        own.keySet().removeIf(name -> ruleOf(name) != rule);
        return own;
    }

    Collection<History> all() {
        return series.values();
    }

    List<History> order() {
        return order;
    }

    /** Throws if so many rows were rejected that the rest cannot stand for the file, or for one of its series. */
    void requireFewRejections() {
        tally.requireFewRejections();
    }

    IntStream inputSizes() {
        return rules.stream().mapToInt(rule -> rule.model().inputSize());
    }
}
