/** A rule's prior over the parameters of its model, and the random walk that samplers explore it with. */
@NullMarked
package dev.undercurrent.filters.internal.model.prior;

import org.jspecify.annotations.NullMarked;
