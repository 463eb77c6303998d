package dev.undercurrent.serdes.internal.config;

import dev.undercurrent.filters.Rejection;
import dev.undercurrent.filters.Rule;
import dev.undercurrent.filters.internal.io.text.Words;
import dev.undercurrent.serdes.internal.text.RejectedException;
import java.util.List;
import java.util.Optional;

/** The rules of a configuration, in order. */
public record Rules(List<Rule> all) {
    /** The first rule that matches the name. */
    public Optional<Rule> find(String series) {
        return all.stream().filter(rule -> rule.matches(series)).findFirst();
    }

    public static RejectedException unmatched(String series) {
        return new RejectedException(Rejection.Reason.UNMATCHED, "no rule matches the series " + Words.quote(series));
    }

    /** The name of the transform that a series' values go through. */
    public String transformOf(String series) {
        return find(series)
                .map(rule -> String.valueOf(rule.settings().get("transform")))
                .orElse("none");
    }
}
