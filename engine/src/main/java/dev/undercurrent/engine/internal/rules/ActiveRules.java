package dev.undercurrent.engine.internal.rules;

import dev.undercurrent.filters.Rule;
import dev.undercurrent.serdes.internal.config.Rules;
import dev.undercurrent.serdes.internal.state.StoredRule;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;

/** The rules that are in force, and the earlier ones under which stored series still have to be replayed. Thread-safe. */
public final class ActiveRules {
    private static final long REMEMBER_STEPS_NANOS = Duration.ofMinutes(1).toNanos();
    /** It has every rule that a series has been loaded or started under. */
    private final Map<StoredRule, TickCost> costs = new ConcurrentHashMap<>();

    private volatile RuleBook book;

    /** The most steps that one tick has caused by closing windows, and when that last happened, by {@link System#nanoTime}. */
    private volatile int mostSteps = 1;

    private volatile long mostStepsAt;

    public ActiveRules(Rules rules) {
        book = new RuleBook(rules);
    }

    /** Puts other rules in force, and returns whether they differ. Each series moves over at its next tick, as after a restart. */
    public boolean replace(Rules rules) {
        RuleBook next = new RuleBook(rules);
        if (next.sameAs(book)) {
            return false;
        }
        book = next;
        return true;
    }

    public RuleBook book() {
        return book;
    }

    /** The rule in force for a series. */
    public Optional<Rule> find(String series) {
        return book.rules().find(series);
    }

    public TickCost cost(StoredRule rule) {
        return costs.computeIfAbsent(rule, any -> new TickCost());
    }

    /** Says that one tick has closed windows that took this many steps. */
    public void noteStepsOfOneTick(int steps) {
        if (steps > 1 && steps >= mostSteps) {
            mostStepsAt = System.nanoTime();
            mostSteps = steps;
        }
    }

    /**
     * The most that one tick may take, by the steps that have been timed so far. A rule that is no longer in force counts only while series still
     * replay their tails under it, and is then forgotten.
     *
     * @param now by {@link System#nanoTime}
     */
    public double worstTickNanos(long now) {
        costs.entrySet()
                .removeIf(cost -> !book.distinct.contains(cost.getKey())
                        && !cost.getValue().isInUse(now));
        if (now - mostStepsAt > REMEMBER_STEPS_NANOS) {
            mostSteps = 1;
        }
        return mostSteps
                * costs.values().stream()
                        .mapToDouble(TickCost::worstNanos)
                        .max()
                        .orElse(0);
    }

    /** The rule with this fingerprint, built from what {@code json} gives if it is neither in force nor in use. */
    public StoredRule byFingerprint(String fingerprint, Supplier<byte[]> json) {
        for (Collection<StoredRule> known : List.of(book.distinct, costs.keySet())) {
            for (StoredRule rule : known) {
                if (rule.fingerprint().equals(fingerprint)) {
                    return rule;
                }
            }
        }
        return StoredRule.read(json.get(), book.rules().all());
    }
}
