/** Particle smoothing by backward sampling. */
@NullMarked
package dev.undercurrent.filters.internal.smoothing;

import org.jspecify.annotations.NullMarked;
