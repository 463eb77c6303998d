package dev.undercurrent.filters.internal.prior;

import dev.undercurrent.filters.internal.math.Range;
import dev.undercurrent.filters.internal.settings.Settings;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.TreeMap;

/** A rule's {@code prior} as it is written, before it is matched with the parameters of a model. */
public final class PriorLaws {
    public static final String KEY = "prior";
    public static final PriorLaws NONE = new PriorLaws(Map.of());

    /** A random walk explores no more dimensions than this in any reasonable time. */
    private static final int MAX_NUMBERS = 30;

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
        return law == null ? OptionalDouble.empty() : OptionalDouble.of(law.typical(range));
    }
}
