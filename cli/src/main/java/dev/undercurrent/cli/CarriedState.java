package dev.undercurrent.cli;

import static java.util.Objects.requireNonNull;

import dev.undercurrent.cli.internal.Terminal;
import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.filters.internal.series.assembly.Assembly;
import dev.undercurrent.serdes.internal.config.Rules;
import dev.undercurrent.serdes.internal.saved.RuleFit;
import dev.undercurrent.serdes.internal.saved.Saved;
import dev.undercurrent.serdes.internal.saved.StateFile;
import dev.undercurrent.serdes.internal.saved.StateFileWriter;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/** The state that one run over a file takes over, and hands on. */
final class CarriedState {
    private final Optional<StateFile> file;
    private final Terminal terminal;
    private final RuleFit fit;
    private final RecentRows recent;
    private final SeenRows seen;

    /** The series that no rule matches now. They are handed on as they are, with their rules. */
    private final List<Saved> unmatched = new ArrayList<>();

    private final Map<String, Saved.RuleJson> rules = new HashMap<>();
    private final Set<String> names = new LinkedHashSet<>();

    CarriedState(Optional<StateFile> file, Assembly assembly, Rules rules, Terminal terminal) {
        this.file = file;
        this.terminal = terminal;
        fit = new RuleFit(rules);
        recent = new RecentRows(assembly, rules);
        seen = new SeenRows(assembly, recent);
    }

    RecentRows recent() {
        return recent;
    }

    SeenRows seen() {
        return seen;
    }

    boolean isLoaded() {
        return file.isPresent();
    }

    /** Gives each item that is to be used to {@code taker}, and names every series that does not fit its rule. */
    void load(Consumer<Saved.State> taker) {
        file.ifPresent(own -> own.forEach("Loading " + own.path().getFileName(), item -> {
            if (item instanceof Saved.RuleJson rule) {
                fit.add(rule);
                rules.put(rule.fingerprint(), rule);
            }
            seen.load(item);
            if (item instanceof Saved.State state
                    && (!(state instanceof Saved.OfSeries series) || isUsed(series, own))) {
                taker.accept(state);
            }
        }));
    }

    private boolean isUsed(Saved.OfSeries series, StateFile from) {
        RuleFit.Verdict verdict = fit.of(series);
        boolean used = verdict.fate() != RuleFit.Fate.UNMATCHED;
        if (verdict.fate() != RuleFit.Fate.KEPT) {
            terminal.say(from.path() + ": warning: " + Words.quote(series.name()) + " " + verdict.describe()
                    + (used ? ", so it starts afresh" : ", so its state is kept and not used"));
        }
        if (used) {
            names.add(series.name());
        } else {
            unmatched.add(requireNonNull(rules.get(series.rule())));
            unmatched.add(series);
        }
        return used;
    }

    /** Says how many rows were skipped, and warns if the state was of other series than those that the file has. */
    void sumUp(String ticks, Collection<String> present) {
        if (seen.skipped() > 0) {
            terminal.say(ticks + ": " + seen.skipped() + (seen.skipped() == 1 ? " row was" : " rows were")
                    + " skipped, as the saved state has got past " + (seen.skipped() == 1 ? "it" : "them"));
        } else if (!names.isEmpty() && !present.isEmpty() && Collections.disjoint(names, present)) {
            terminal.say(ticks + ": warning: none of its series is in the saved state, which has "
                    + Words.someQuoted(names)
                    + ". Rows that name no series take the file's name, unless --series gives another");
        }
    }

    /** Adds what the run's own series do not hold. */
    void save(StateFileWriter out) {
        unmatched.forEach(out::add);
        recent.save(out);
    }
}
