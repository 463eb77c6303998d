package dev.undercurrent.filters.spec;

/** A filter that has no settings. */
public final class PlainFilterSpec extends FilterSpec<PlainFilterSpec> {
    PlainFilterSpec() {}
}
