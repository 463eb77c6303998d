/** Conditionally Gaussian observed Markov switching models: the filter and its learning. */
@NullMarked
package dev.undercurrent.filters.internal.filter.cgomsm;

import org.jspecify.annotations.NullMarked;
