/** Marginals, PIT values and forecasts, for all the filters that hold weighted states or mixtures. */
@NullMarked
package dev.undercurrent.filters.internal.filter.summary;

import org.jspecify.annotations.NullMarked;
