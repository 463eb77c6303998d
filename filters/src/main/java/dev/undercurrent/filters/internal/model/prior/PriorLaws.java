package dev.undercurrent.filters.internal.model.prior;

import dev.undercurrent.filters.SettingException;
import dev.undercurrent.filters.internal.io.settings.RuleKeys;
import dev.undercurrent.filters.internal.io.settings.Settings;
import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.filters.internal.math.Range;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.TreeMap;

/** A rule's {@code prior} as it is written, before it is matched with the parameters of a model. */
public final class PriorLaws {
    public static final String KEY = RuleKeys.PRIOR.name();
    public static final PriorLaws NONE = new PriorLaws(Map.of());

    /** A random walk explores no more dimensions than this in any reasonable time. */
    private static final int MAX_NUMBERS = 30;

    private static final int MAX_DECADES = 8;

    final Map<String, PriorLaw> byName;

    private PriorLaws(Map<String, PriorLaw> byName) {
        this.byName = byName;
    }

    public static PriorLaws from(Settings rule) {
        if (!rule.has(KEY)) {
            return NONE;
        }
        Settings prior = rule.section(KEY);
        Map<String, PriorLaw> laws = new TreeMap<>();
        prior.given().keySet().forEach(name -> laws.put(name, PriorLaw.from(prior, name)));
        if (laws.isEmpty() || laws.size() > MAX_NUMBERS) {
            throw rule.wrong(
                    KEY,
                    "give a law for each of 1 to " + MAX_NUMBERS + " parameters, as in {noiseSd: \"lognormal(0, 1)\"}");
        }
        return new PriorLaws(laws);
    }

    public Set<String> names() {
        return byName.keySet();
    }

    /** A value that can stand in for a parameter which has a prior, and which the model leaves out. */
    public OptionalDouble typical(String name, Range range) {
        PriorLaw law = byName.get(name);
        return law == null ? OptionalDouble.empty() : law.typical(range);
    }

    /** Says which laws are too vague to sample from. */
    public List<String> cautions() {
        return byName.entrySet().stream()
                .filter(each -> each.getValue().decades() > MAX_DECADES)
                .map(
                        each -> "the prior of " + Words.printable(each.getKey()) + " spans over " + MAX_DECADES
                                + " powers of ten, so draws may miss the posterior, and neither intervals nor evidence can be trusted: narrow it to what is plausible")
                .toList();
    }

    /** An error of the model's, with what the prior has to do with it if that is about a missing parameter. {@code used} says whether the prior may stand in. */
    public SettingException explain(SettingException error, boolean used) {
        String name = error.path().substring(error.path().indexOf('.') + 1);
        Optional<String> hint = byName.containsKey(name)
                ? Optional.of(
                        used ? "Its prior has no such value" : "Its prior stands in for it only under learning: smc2")
                : names().stream()
                        .filter(other -> Words.alike(other, name))
                        .findFirst()
                        .map(other -> "The prior has " + Words.printable(other) + ": is it a slip?");
        return hint.isPresent() && error.problem().startsWith("is missing")
                ? new SettingException(error.path(), error.problem() + ". " + hint.get())
                : error;
    }
}
