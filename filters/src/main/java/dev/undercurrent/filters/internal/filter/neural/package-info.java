/** The amortized filter, whose update is a small trained network. */
@NullMarked
package dev.undercurrent.filters.internal.filter.neural;

import org.jspecify.annotations.NullMarked;
