package dev.undercurrent.filters.spec;

import java.util.Map;

/** A model with no methods of its own: the parameters of your own class are set by {@link #with}. */
public final class PlainModelSpec extends ModelSpec<PlainModelSpec> {
    PlainModelSpec(Map<String, Object> settings) {
        super(settings, PlainModelSpec::new);
    }
}
