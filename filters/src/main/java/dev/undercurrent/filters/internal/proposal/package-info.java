/** Proposals, which move particles with the observation in view. */
@NullMarked
package dev.undercurrent.filters.internal.proposal;

import org.jspecify.annotations.NullMarked;
