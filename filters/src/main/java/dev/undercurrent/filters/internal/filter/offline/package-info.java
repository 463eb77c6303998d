/** Smoothers that pass over a whole series many times: particle Gibbs and the two-filter smoother. */
@NullMarked
package dev.undercurrent.filters.internal.filter.offline;

import org.jspecify.annotations.NullMarked;
