/** SMC² and IBIS: the posterior of a model's parameters, kept up as ticks arrive. */
@NullMarked
package dev.undercurrent.filters.internal.filter.posterior;

import org.jspecify.annotations.NullMarked;
