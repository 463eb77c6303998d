package dev.undercurrent.filters.internal.model.equations;

import dev.undercurrent.filters.internal.model.expression.Mistake;
import java.util.function.Supplier;

/** A {@link Mistake}, with the key of the setting whose text it is in. */
public final class Misplaced extends IllegalArgumentException {
    private final String key;
    private final int position;

    Misplaced(String key, Mistake mistake) {
        super(mistake.getMessage());
        this.key = key;
        position = mistake.position();
    }

    static <T> T within(String key, Supplier<T> reading) {
        try {
            return reading.get();
        } catch (Mistake mistake) {
            throw new Misplaced(key, mistake);
        }
    }

    public String key() {
        return key;
    }

    public int position() {
        return position;
    }
}
