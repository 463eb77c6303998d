package dev.undercurrent.serdes.internal.record;

import org.jspecify.annotations.Nullable;

/** Where a field is sought: in an element of a list, then in the record around it, and last in its key and topic. */
record Scope(Object tree, @Nullable Scope outer) {}
