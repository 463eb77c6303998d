/** Filters whose belief is a few weighted normal distributions, each in a regime. */
@NullMarked
package dev.undercurrent.filters.internal.filter.gaussianmixture;

import org.jspecify.annotations.NullMarked;
