package dev.undercurrent.engine.internal.rules;

import dev.undercurrent.filters.Rule;
import dev.undercurrent.serdes.internal.config.Rules;
import dev.undercurrent.serdes.internal.state.StoredRule;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/** The rules that are in force at one time, with their stored forms. Immutable. */
public final class RuleBook {
    private final Rules rules;
    private final Map<Rule, StoredRule> stored = new HashMap<>();

    final Set<StoredRule> distinct;

    RuleBook(Rules rules) {
        this.rules = rules;
        rules.all().forEach(rule -> stored.put(rule, new StoredRule(rule)));
        distinct = Set.copyOf(stored.values());
    }

    Rules rules() {
        return rules;
    }

    /** The first rule that matches a series' name. */
    public Optional<StoredRule> find(String series) {
        return rules.find(series).map(stored::get);
    }

    Stream<StoredRule> all() {
        return rules.all().stream().map(stored::get);
    }

    boolean sameAs(RuleBook other) {
        return all().toList().equals(other.all().toList());
    }

    /** The shortest of a duration that some rules set. */
    public Optional<Duration> shortest(Function<Rule, Optional<Duration>> setting) {
        return rules.all().stream()
                .flatMap(rule -> setting.apply(rule).stream())
                .min(Comparator.naturalOrder());
    }
}
