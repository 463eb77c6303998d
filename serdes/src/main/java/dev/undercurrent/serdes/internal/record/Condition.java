package dev.undercurrent.serdes.internal.record;

import dev.undercurrent.filters.internal.series.Glob;
import dev.undercurrent.serdes.internal.format.Tree;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The globs that one field of {@code input.where} must match one of. */
public record Condition(List<Glob> globs) {
    public static Condition of(List<String> globs) {
        return new Condition(globs.stream().map(Glob::new).toList());
    }

    /** {@code value} is null if the record has no such field. */
    public boolean holdsFor(@Nullable Object value) {
        return value != null && globs.stream().anyMatch(glob -> glob.matches(Tree.text(value)));
    }
}
