package dev.undercurrent.filters.internal.model.equations;

import dev.undercurrent.filters.internal.model.expression.Expression;
import dev.undercurrent.filters.internal.model.law.Distribution;
import java.util.Optional;

/** One equation: the value of its left side, and the distribution that this is drawn from, if it has a ~. */
record Line(Text text, Expression value, Optional<Distribution> distribution) {
    String name() {
        return text.target().bare();
    }
}
