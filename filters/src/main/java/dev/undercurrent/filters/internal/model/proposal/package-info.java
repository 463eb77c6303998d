/** Proposals, which move particles with the observation in view. */
@NullMarked
package dev.undercurrent.filters.internal.model.proposal;

import org.jspecify.annotations.NullMarked;
