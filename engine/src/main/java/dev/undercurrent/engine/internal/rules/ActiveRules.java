package dev.undercurrent.engine.internal.rules;

import dev.undercurrent.filters.Rule;
import dev.undercurrent.serdes.internal.config.Rules;
import dev.undercurrent.serdes.internal.state.StoredRule;
import java.util.Iterator;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;

/** The rules that are in force, and the earlier ones under which stored series still have to be replayed. Thread-safe. */
public final class ActiveRules {
    private final Map<String, TickCost> costs = new ConcurrentHashMap<>();
    private final Map<String, StoredRule> byFingerprint = new ConcurrentHashMap<>();
    private volatile RuleBook book;

    public ActiveRules(Rules rules) {
        book = register(new RuleBook(rules));
    }

    private RuleBook register(RuleBook rules) {
        rules.all().forEach(rule -> byFingerprint.put(rule.fingerprint(), rule));
        return rules;
    }

    /** Puts other rules in force, and returns whether they differ. Each series moves over at its next tick, as after a restart. */
    public boolean replace(Rules rules) {
        RuleBook next = new RuleBook(rules);
        if (next.sameAs(book)) {
            return false;
        }
        book = register(next);
        byFingerprint.keySet().removeIf(fingerprint -> !next.has(fingerprint) && !costs.containsKey(fingerprint));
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
        return costs.computeIfAbsent(rule.fingerprint(), any -> new TickCost());
    }

    /**
     * The most that one tick may take, by the steps that have been timed so far. A rule that is no longer in force counts only while series still
     * replay their tails under it, and is then forgotten.
     *
     * @param now by {@link System#nanoTime}
     */
    public double worstTickNanos(long now) {
        double worst = 0;
        for (Iterator<Map.Entry<String, TickCost>> each = costs.entrySet().iterator(); each.hasNext(); ) {
            Map.Entry<String, TickCost> cost = each.next();
            if (book.has(cost.getKey()) || cost.getValue().isInUse(now)) {
                worst = Math.max(worst, cost.getValue().worstNanos());
            } else {
                each.remove();
                byFingerprint.remove(cost.getKey());
            }
        }
        return worst;
    }

    /** The rule with this fingerprint, built from what {@code json} gives if it is not a current one. */
    public StoredRule byFingerprint(String fingerprint, Supplier<byte[]> json) {
        return byFingerprint.computeIfAbsent(
                fingerprint, unknown -> StoredRule.read(json.get(), book.rules().all()));
    }
}
