package dev.undercurrent.filters.internal.model.equations;

import dev.undercurrent.filters.internal.model.expression.Expression;
import dev.undercurrent.filters.internal.model.expression.Role;
import java.util.List;
import java.util.Optional;

/** The lines of one section, and what they give: each component, each observed value, or each input. */
record Section(String key, List<Line> lines, List<Expression> results) {
    /** Whether a variable of any of these roles has a bearing on a result. */
    boolean uses(Role... roles) {
        return results.stream().anyMatch(result -> result.uses(roles));
    }

    /** The line that draws a result, if one does. */
    Optional<Line> drawOf(Expression result) {
        return lines.stream()
                .filter(line -> line.distribution().isPresent() && line.value().equals(result))
                .findFirst();
    }
}
