/** Particle smoothing by backward sampling. */
@NullMarked
package dev.undercurrent.filters.internal.filter.smoothing;

import org.jspecify.annotations.NullMarked;
