/** Estimation of a model's parameters from a history of ticks. */
@NullMarked
package dev.undercurrent.filters.internal.fit;

import org.jspecify.annotations.NullMarked;
