package dev.undercurrent.serdes.internal.config;

import dev.undercurrent.filters.internal.io.settings.Settings;
import dev.undercurrent.filters.internal.series.Glob;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What {@code input.where} asks of one field.
 *
 * @param wanted globs of which one must match it. With none, the field may even be absent.
 * @param excluded globs of which none may match it
 */
public record Condition(List<Glob> wanted, List<Glob> excluded) {
    public static final String IS = "is";
    public static final String NOT = "not";

    /** From a field's entry in the section: globs, or a mapping with {@code is} and {@code not}. */
    static Condition from(Settings where, String field) {
        if (!(where.given().get(field) instanceof Map<?, ?> given)) {
            return new Condition(globs(where, field), List.of());
        }
        if (given.isEmpty()) {
            throw where.wrong(field, "give globs, or those to leave out, as in {not: [heartbeat]}");
        }
        Settings own = where.section(field);
        return new Condition(own.has(IS) ? globs(own, IS) : List.of(), own.has(NOT) ? globs(own, NOT) : List.of());
    }

    private static List<Glob> globs(Settings settings, String key) {
        return settings.texts(key).stream().map(Glob::new).toList();
    }

    /** {@code text} is null for a field that is absent. */
    public boolean holdsFor(@Nullable String text) {
        return text == null
                ? wanted.isEmpty()
                : (wanted.isEmpty() || matchesAny(wanted, text)) && !matchesAny(excluded, text);
    }

    private static boolean matchesAny(List<Glob> globs, String text) {
        return globs.stream().anyMatch(glob -> glob.matches(text));
    }
}
