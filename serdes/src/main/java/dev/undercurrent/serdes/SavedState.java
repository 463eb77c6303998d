package dev.undercurrent.serdes;

import dev.undercurrent.filters.Progress;
import dev.undercurrent.filters.Rule;
import dev.undercurrent.filters.Series;
import dev.undercurrent.filters.Tick;
import dev.undercurrent.serdes.internal.config.Rules;
import dev.undercurrent.serdes.internal.saved.RuleFit;
import dev.undercurrent.serdes.internal.saved.Saved;
import dev.undercurrent.serdes.internal.saved.StateFile;
import dev.undercurrent.serdes.internal.saved.StateFileWriter;
import dev.undercurrent.serdes.internal.state.StoredRule;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** A state file in memory: the format of {@code filter --save-state} and {@code state export}. Immutable. */
public final class SavedState {
    private final List<Saved.RuleJson> rules = new ArrayList<>();
    private final Map<String, Saved.OfSeries> series = new LinkedHashMap<>();
    private final Map<String, byte[]> windows = new LinkedHashMap<>();
    private final Map<String, List<Tick>> inTransit = new LinkedHashMap<>();

    private SavedState() {}

    /**
     * Reads a file.
     *
     * @throws IllegalArgumentException if it cannot be read, is cut short or damaged, or is from a newer release
     */
    public static SavedState read(Path file) {
        SavedState state = new SavedState();
        StateFile.open(file, Progress.SILENT).forEach("", state::take);
        return state;
    }

    private void take(Saved item) {
        if (item instanceof Saved.RuleJson rule) {
            rules.add(rule);
        } else if (item instanceof Saved.OfSeries own) {
            series.put(own.name(), own);
        } else if (item instanceof Saved.OfWindows own) {
            windows.put(own.name(), own.snapshot());
        } else if (item instanceof Saved.InTransit own) {
            own.ticks()
                    .forEach(each -> inTransit
                            .computeIfAbsent(each.series(), any -> new ArrayList<>())
                            .add(each.tick()));
        }
    }

    /** Writes the state of some series. An older file stays as it is until the new one is whole. */
    public static void write(Path file, Collection<Series> series) {
        write(file, series, Map.of());
    }

    /** The same, with the {@linkplain Assembler#snapshots open windows} that feed them. */
    public static void write(Path file, Collection<Series> series, Map<String, byte[]> windows) {
        Map<Rule, StoredRule> stored = new HashMap<>();
        try (StateFileWriter out = new StateFileWriter(file)) {
            series.forEach(each ->
                    out.add(each.name(), stored.computeIfAbsent(each.rule(), StoredRule::new), each.snapshot()));
            windows.forEach((id, snapshot) -> out.add(new Saved.OfWindows(id, snapshot)));
            out.commit();
        }
    }

    /** The names of its series. */
    public Set<String> names() {
        return Collections.unmodifiableSet(series.keySet());
    }

    /** A series as it was saved, carried over to a rule as by {@link Series#restore}. If the file does not have it, it is a new one. */
    public Series series(String name, Rule rule) {
        Saved.OfSeries saved = series.get(name);
        return saved == null ? new Series(name, rule) : Series.restore(name, rule, saved.snapshot());
    }

    /** The key that makes a saved series start afresh under a rule, if one does. See {@link Rule#keyThatResets}. */
    public Optional<String> keyThatResets(String name, Rule rule) {
        RuleFit fit = new RuleFit(new Rules(List.of(rule)));
        rules.forEach(fit::add);
        return Optional.ofNullable(series.get(name))
                .flatMap(saved -> rule.keyThatResets(fit.ruleOf(saved.rule()).rule()));
    }

    /** Its open windows, for {@link Assembler#restore}. */
    public Map<String, byte[]> windows() {
        Map<String, byte[]> copy = new LinkedHashMap<>(windows);
        copy.replaceAll((id, snapshot) -> snapshot.clone());
        return copy;
    }

    /** The ticks that an exported pipeline had read and not yet taken, by their series. Give them to it before any others. */
    public Map<String, List<Tick>> ticksInTransit() {
        Map<String, List<Tick>> copy = new LinkedHashMap<>(inTransit);
        copy.replaceAll((name, ticks) -> List.copyOf(ticks));
        return copy;
    }
}
