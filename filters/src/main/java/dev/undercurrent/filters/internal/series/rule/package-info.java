/** Assembles a rule from its settings. No other package knows every filter. */
@NullMarked
package dev.undercurrent.filters.internal.series.rule;

import org.jspecify.annotations.NullMarked;
