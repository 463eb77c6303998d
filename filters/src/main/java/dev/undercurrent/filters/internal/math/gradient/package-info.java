/** Reverse-mode differentiation of batched matrix expressions, and the Adam optimiser. */
@NullMarked
package dev.undercurrent.filters.internal.math.gradient;

import org.jspecify.annotations.NullMarked;
