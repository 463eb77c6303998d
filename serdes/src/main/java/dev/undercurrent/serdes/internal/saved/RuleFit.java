package dev.undercurrent.serdes.internal.saved;

import dev.undercurrent.filters.Rule;
import dev.undercurrent.serdes.internal.config.Rules;
import dev.undercurrent.serdes.internal.state.StoredRule;
import dev.undercurrent.serdes.internal.text.InputException;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;

/** Says whether saved series suit the rules that are now in force. Give it the items of a file or a pipeline in their order. */
public final class RuleFit {
    /** What becomes of a series. */
    public enum Fate {
        KEPT,
        RESET,
        UNMATCHED
    }

    /** {@code cause} is the key that resets the series, or empty. */
    public record Verdict(Fate fate, String cause) {
        /** The end of a sentence about a series that does not keep its state. */
        public String describe() {
            return fate == Fate.RESET ? "does not fit its rule, whose " + cause + " has changed" : "matches no rule";
        }
    }

    private static final Verdict KEPT = new Verdict(Fate.KEPT, "");

    private final Rules rules;
    private final Map<Rule, StoredRule> inForce = new LinkedHashMap<>();
    private final Map<String, byte[]> jsons = new HashMap<>();
    private final Map<String, StoredRule> saved = new HashMap<>();
    private final Map<Rule, Map<String, Verdict>> verdicts = new HashMap<>();

    public RuleFit(Rules rules) {
        this.rules = rules;
        rules.all().forEach(rule -> inForce.put(rule, new StoredRule(rule)));
    }

    public void add(Saved.RuleJson rule) {
        jsons.put(rule.fingerprint(), rule.json());
    }

    /** The rule that a series ran under. It throws an {@link InputException} if this installation cannot run that. */
    public StoredRule ruleOf(String fingerprint) {
        return saved.computeIfAbsent(
                fingerprint,
                any -> inForce.values().stream()
                        .filter(own -> own.fingerprint().equals(fingerprint))
                        .findFirst()
                        .orElseGet(() -> StoredRule.read(jsonOf(fingerprint), rules.all())));
    }

    private byte[] jsonOf(String fingerprint) {
        byte[] json = jsons.get(fingerprint);
        if (json == null) {
            throw new InputException(
                    "some state was imported under another configuration than this one, and the pipeline has yet to take it up. Give that configuration, or start the pipeline first");
        }
        return json;
    }

    public Optional<StoredRule> inForceFor(String series) {
        return rules.find(series).map(inForce::get);
    }

    public Verdict of(Saved.OfSeries series) {
        return rules.find(series.name())
                .map(rule -> verdicts.computeIfAbsent(rule, any -> new HashMap<>())
                        .computeIfAbsent(
                                series.rule(),
                                earlier -> rule.keyThatResets(ruleOf(earlier).rule())
                                        .map(key -> new Verdict(Fate.RESET, key))
                                        .orElse(KEPT)))
                .orElse(new Verdict(Fate.UNMATCHED, ""));
    }
}
