package dev.undercurrent.filters.spec;

import java.util.Map;

/** A filter that has no settings. */
public final class PlainFilterSpec extends FilterSpec<PlainFilterSpec> {
    PlainFilterSpec(Map<String, Object> settings) {
        super(settings, PlainFilterSpec::new);
    }
}
