/** Exact recursions over a finite set of states: a quadrature grid, or a chain of regimes. */
@NullMarked
package dev.undercurrent.filters.internal.filter.discrete;

import org.jspecify.annotations.NullMarked;
