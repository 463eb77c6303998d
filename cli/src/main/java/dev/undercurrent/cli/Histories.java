package dev.undercurrent.cli;

import dev.undercurrent.cli.internal.Terminal;
import dev.undercurrent.engine.internal.stage.Outcome;
import dev.undercurrent.filters.Rejection;
import dev.undercurrent.filters.Tick;
import dev.undercurrent.filters.internal.series.CompiledRule;
import dev.undercurrent.filters.internal.series.History;
import dev.undercurrent.filters.internal.series.assembly.Assembly;
import dev.undercurrent.filters.internal.series.assembly.HeapAssembler;
import dev.undercurrent.filters.internal.series.assembly.OpenWindows;
import dev.undercurrent.serdes.internal.config.Configuration;
import dev.undercurrent.serdes.internal.config.Rules;
import dev.undercurrent.serdes.internal.file.TickFile;
import dev.undercurrent.serdes.internal.saved.Saved;
import dev.undercurrent.serdes.internal.text.RejectedException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;

/** A whole file in memory, as each series' history under the rule that matches it. */
final class Histories implements OpenWindows.Listener {
    private final List<CompiledRule> rules;
    private final Map<String, History> series = new LinkedHashMap<>();

    /** The series of each accepted row, in the file's order. */
    private final List<History> order = new ArrayList<>();

    /** The saved snapshot of each series that has one. */
    private final Map<String, byte[]> starts = new HashMap<>();

    private final List<Map.Entry<Rejection.Reason, String>> rejected = new ArrayList<>();
    private final Tally tally;
    private final Assembly assembly;
    private final HeapAssembler assembler;
    private final BiConsumer<String, Tick> accepted;

    /** The line that was read last. It stands for the place of a window that closes. */
    private long line;

    private Histories(List<CompiledRule> rules, Assembly assembly, Tally tally, BiConsumer<String, Tick> accepted) {
        this.rules = rules;
        this.assembly = assembly;
        this.tally = tally;
        this.accepted = accepted;
        assembler = new HeapAssembler(assembly);
        tally.onRejected((reason, row) -> rejected.add(Map.entry(reason, row)));
    }

    static Histories read(FileOptions file, Configuration configuration, List<CompiledRule> rules, Terminal terminal) {
        return read(file, configuration, rules, Optional.empty(), terminal);
    }

    /** With {@code state}, its series go on from that, and the rows that it has had are skipped. */
    static Histories read(
            FileOptions file,
            Configuration configuration,
            List<CompiledRule> rules,
            Optional<CarriedState> state,
            Terminal terminal) {
        TickFile ticks = file.open(configuration.input(), terminal, terminal, () -> {});
        return read(file, ticks, configuration.assembly(), rules, state, terminal, (series, tick) -> {});
    }

    /** From a file that is open. {@code accepted} hears of each tick that a series keeps, in the order of the rows. */
    static Histories read(
            FileOptions file,
            TickFile ticks,
            Assembly assembly,
            List<CompiledRule> rules,
            Optional<CarriedState> state,
            Terminal terminal,
            BiConsumer<String, Tick> accepted) {
        Tally tally = new Tally(
                file.name(),
                ticks,
                terminal,
                assembly,
                series -> rules.stream().anyMatch(rule -> rule.glob().matches(series)),
                rules.stream().anyMatch(rule -> rule.transform().logarithmic()));
        Histories histories = new Histories(rules, assembly, tally, accepted);
        state.ifPresent(own -> own.load(histories::restore));
        TickFile.Sink rows = tally.counting(histories::route);
        file.read(ticks, state.map(own -> own.seen().before(rows)).orElse(rows), terminal);
        state.ifPresent(own -> own.sumUp(file.name(), tally.series()));
        histories.assembler.finish(histories);
        tally.judge(file.strict);
        return histories;
    }

    private void restore(Saved.State item) {
        if (item instanceof Saved.OfSeries saved) {
            starts.put(saved.name(), saved.snapshot());
        } else if (item instanceof Saved.OfWindows saved && !assembler.restore(saved.name(), saved.snapshot())) {
            caution(Assembly.obsolete(saved.name()));
        } else if (item instanceof Saved.InTransit transit) {
            for (Saved.Passenger each : transit.ticks()) {
                if (each.feeds()) {
                    assembler.feed(each.series(), transit.key(), each.tick(), this);
                } else {
                    closed(each.series(), each.tick());
                }
            }
        }
    }

    private void route(long place, String name, Tick tick) throws RejectedException {
        line = place;
        Assembly.Route route = assembly.route(name);
        RejectedException.throwIfPresent(route.collision());
        Optional<Rejection> refusal = assembler.feed(name, tick, this);
        if (route.alone()) {
            take(name, tick);
        }
        RejectedException.throwIfPresent(refusal);
    }

    @Override
    public void closed(String name, Tick tick) {
        try {
            if (series.containsKey(name) || ruleOf(name) >= 0) {
                take(name, tick);
            }
        } catch (RejectedException e) {
            tally.emit(new Outcome.WindowRejected<>(name, tick, e.rejection(), 0));
        }
    }

    @Override
    public void caution(String message) {
        tally.caution(message);
    }

    private int ruleOf(String name) {
        return IntStream.range(0, rules.size())
                .filter(index -> rules.get(index).glob().matches(name))
                .findFirst()
                .orElse(-1);
    }

    private void take(String name, Tick tick) throws RejectedException {
        History history = series.get(name);
        if (history == null) {
            if (ruleOf(name) < 0) {
                throw Rules.unmatched(name);
            }
            history = new History(name, rules.get(ruleOf(name)), "line");
            Optional.ofNullable(starts.get(name)).ifPresent(history::continueFrom);
        }
        RejectedException.throwIfPresent(history.accept(tick, line));
        series.putIfAbsent(name, history);
        order.add(history);
        accepted.accept(name, tick);
    }

    /** The series that a rule has, by name. */
    Map<String, History> under(int rule) {
        Map<String, History> own = new LinkedHashMap<>(series);
        own.keySet().removeIf(name -> ruleOf(name) != rule);
        return own;
    }

    /** Tells the listener of each row that was rejected. */
    void replayRejected(BiConsumer<Rejection.Reason, String> listener) {
        rejected.forEach(row -> listener.accept(row.getKey(), row.getValue()));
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
