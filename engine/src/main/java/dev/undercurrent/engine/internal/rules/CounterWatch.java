package dev.undercurrent.engine.internal.rules;

import dev.undercurrent.engine.internal.stage.Monitor;
import dev.undercurrent.filters.Tick;
import dev.undercurrent.filters.internal.io.text.TaggedNames;
import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.filters.internal.series.CounterSigns;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Notices a counter that is filtered as a level, and says so once. It looks at the first ticks of a few series only. Thread-safe. */
public final class CounterWatch {
    private static final int WATCHED_TICKS = 20_000;
    private static final int WATCHED_SERIES = 1000;

    private final Map<String, CounterSigns> series = new HashMap<>();
    private final Set<String> judged = new HashSet<>();
    private int seen;
    private volatile boolean done;

    /** Takes note of a tick that a series has taken under a rule. */
    public void see(String name, Tick tick, ActiveRules rules, Monitor monitor) {
        if (!done) {
            look(name, tick, rules).ifPresent(monitor::caution);
        }
    }

    private synchronized Optional<String> look(String name, Tick tick, ActiveRules rules) {
        CounterSigns signs = series.size() < WATCHED_SERIES
                ? series.computeIfAbsent(name, any -> new CounterSigns())
                : series.get(name);
        boolean found = false;
        if (signs != null && !done && !judged.contains(name)) {
            signs.add(tick);
            if (signs.isTotal(TaggedNames.withoutTags(name))) {
                found = rules.find(name)
                        .filter(rule -> "none".equals(rule.settings().get("transform")))
                        .isPresent();
                judged.add(name);
            }
        }
        if (found || ++seen >= WATCHED_TICKS) {
            done = true;
            series.clear();
            judged.clear();
        }
        return found
                ? Optional.of(Words.quote(name)
                        + " looks like the running total of a counter, but is filtered as a level, so each restart will be an anomaly."
                        + " Give it a rule with transform: rate, as `undercurrent init` does")
                : Optional.empty();
    }
}
