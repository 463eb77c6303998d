/** Filters that learn their model as ticks arrive. */
@NullMarked
package dev.undercurrent.filters.internal.filter.learning;

import org.jspecify.annotations.NullMarked;
